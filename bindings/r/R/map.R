# Verdicts over a plane of two parameters.

map <- function(..., .x = NULL, .y = NULL, .log = "", .digits = NULL, .budget = NULL, .barriers = TRUE) {
  folder <- scratch_folder()
  on.exit(unlink(folder, recursive = TRUE))
  if (!is_string(.log) || !.log %in% c("", "x", "y", "xy")) refuse(".log", "must be \"\", \"x\", \"y\" or \"xy\"")
  table <- file.path(folder, "cells.csv")
  flags <- c(
    axis_flag("x", .x), axis_flag("y", .y), sprintf("--log-%s", strsplit(.log, "")[[1]]),
    effort_flags(.digits, .budget, .barriers), paste0("--csv=", table)
  )
  json <- ask("map", new_problem(list(...)), flags, folder)
  data <- parse_json(json)
  cells <- decimals <- read_csv(table)
  # A claim holds throughout a cell, so its edges are rounded inward.
  cells[1:4] <- Map(outward, decimals[1:4], c(1, -1, 1, -1))
  structure(class = "lindet_map", list(
    axes = sub("_lo$", "", names(cells)[c(1, 3)]),
    log = .log,
    shares = unlist(data[["shares"]]),
    fronts = unlist(data[["fronts"]]),
    cells = cells,
    decimals = decimals[1:4],
    json = json
  ))
}

print.lindet_map <- function(x, ...) {
  say(paste0("lindet map of ", x$axes[1], " and ", x$axes[2], ", in ", nrow(x$cells), " cells. Shares of the area:"))
  shares <- c(x$shares, x$fronts)
  say_fields(vapply(shares[shares > 0], function(share) sprintf("about %.3g%%", 100 * share), ""))
  invisible(x)
}

as.data.frame.lindet_map <- function(x, row.names = NULL, optional = FALSE, ...) {
  as.data.frame(x$cells, row.names = row.names)
}
