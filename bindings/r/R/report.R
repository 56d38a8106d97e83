# Reports: making, showing, saving.

certify <- function(..., .digits = NULL, .budget = NULL, .sensitivity = FALSE, .barriers = TRUE) {
  folder <- scratch_folder()
  on.exit(unlink(folder, recursive = TRUE))
  flags <- c(effort_flags(.digits, .budget, .barriers), if (is_on(.sensitivity, ".sensitivity")) "--sensitivity")
  new_report(ask("certify", new_problem(list(...)), flags, folder))
}

threshold <- function(..., .vary = NULL, .digits = NULL, .budget = NULL, .barriers = TRUE) {
  folder <- scratch_folder()
  on.exit(unlink(folder, recursive = TRUE))
  flags <- c(axis_flag("vary", .vary), effort_flags(.digits, .budget, .barriers))
  new_report(ask("threshold", new_problem(list(...)), flags, folder))
}

# Every field is present, if only as NULL, so that `$front` never matches `front_speed`.
new_report <- function(json) {
  data <- parse_json(json)
  decimals <- lapply(data[["values"]], function(ends) c(lo = ends[["lo"]], hi = ends[["hi"]]))
  key <- data[["evidence"]][["threshold"]][["key"]]
  stages <- data[["problem"]][["stages"]]
  report <- list(
    problem = unlist(data[["problem"]]),
    invasion = data[["invasion"]],
    determinacy = data[["determinacy"]],
    front = data[["front"]] %||% NA_character_,
    contained = isTRUE(data[["contained"]]),
    speed = enclosure(decimals[["speed"]]),
    linear_speed = enclosure(decimals[["linear_speed"]]),
    front_speed = enclosure(decimals[["front_speed"]]),
    threshold = enclosure(decimals[["threshold"]]),
    key = key,
    values = lapply(decimals, enclosure),
    decimals = decimals,
    theorems = vapply(data[["theorems"]], `[[`, "", "status"),
    behind = data[["behind"]],
    notes = as.character(data[["notes"]]),
    sensitivity = slopes(data[["sensitivity"]], stages),
    elasticity = slopes(data[["elasticity"]], stages),
    json = json
  )
  structure(report, class = c(if (!is.null(key)) "lindet_threshold", "lindet_report"))
}

# Sensitivities or elasticities: `lo` and `hi` for each of `stays`, `moves` and `kernel`.
slopes <- function(table, stages) {
  if (is.null(table)) return(NULL)
  size <- length(table[["stays"]])
  stages <- if (is.null(stages)) paste("stage", seq_len(size)) else stage_names(stages, "stages")
  ends <- function(cells) {
    list(lo = outward_quickly(pluck(cells, "lo"), -1), hi = outward_quickly(pluck(cells, "hi"), 1))
  }
  square <- function(rows) {
    lapply(ends(unlist(rows, recursive = FALSE)), matrix, size, byrow = TRUE, dimnames = list(to = stages, from = stages))
  }
  list(stays = square(table[["stays"]]), moves = square(table[["moves"]]), kernel = ends(table[["kernel"]]))
}

write_report <- function(x, path) {
  if (!inherits(x, c("lindet_report", "lindet_simulation", "lindet_map"))) refuse("x", "must be a result of lindet")
  if (!is_string(path)) refuse("path", "must be a file's name")
  writeBin(charToRaw(x$json), path)
  invisible(path)
}

ends_text <- function(ends) {
  if (ends[["lo"]] == ends[["hi"]]) ends[["lo"]] else paste(ends[["lo"]], "to", ends[["hi"]])
}

# These notes narrow what a speed means.
NARROWING_NOTES <- c(
  "feeding-stages" = "The speed is proved only for releases without the stages that lead into the invading class.",
  "other-stages" = "The speed is that of the invading class. Other stages may outrun it."
)

print.lindet_report <- function(x, ...) {
  say(paste("lindet report:", x$problem[["model"]]))
  listing <- function(texts) if (length(texts)) paste(texts, collapse = ", ")
  behind <- vapply(x$behind, function(ends) paste0(if (isTRUE(ends[["varies"]])) "varies within ", ends_text(ends)), "")
  behind <- paste(names(behind), behind)
  say_fields(c(
    invasion = x$invasion,
    determinacy = x$determinacy,
    contained = if (x$contained) "yes",
    front = if (!is.na(x$front)) x$front,
    vapply(x$decimals, ends_text, ""),
    behind = listing(if (length(behind) > 12) c(behind[1:12], "... (see $behind)") else behind),
    theorems = listing(paste(names(x$theorems), x$theorems)),
    notes = listing(x$notes)
  ))
  say(NARROWING_NOTES[names(NARROWING_NOTES) %in% x$notes])
  invisible(x)
}

print.lindet_threshold <- function(x, ...) {
  ends <- x$decimals[["threshold"]]
  if (length(ends)) say(paste0("A verdict flips between ", x$key, " = ", ends[["lo"]], " and ", ends[["hi"]], "."))
  NextMethod()
}

as.data.frame.lindet_report <- function(x, row.names = NULL, optional = FALSE, ..., what = c("values", "sensitivity")) {
  if (match.arg(what) == "sensitivity") return(sensitivity_frame(x))
  end <- function(values, name, type) vapply(values, `[[`, type, name, USE.NAMES = FALSE)
  count <- length(x$values)
  data.frame(
    quantity = as.character(names(x$values)),
    lo = end(x$values, "lo", 0), hi = end(x$values, "hi", 0),
    lo_decimal = end(x$decimals, "lo", ""), hi_decimal = end(x$decimals, "hi", ""),
    invasion = rep(x$invasion, count), determinacy = rep(x$determinacy, count),
    row.names = row.names
  )
}

need_sensitivity <- function(report) {
  if (is.null(report$elasticity)) refuse("x", "has no sensitivities; certify a stage matrix with .sensitivity = TRUE")
}

sensitivity_frame <- function(report) {
  need_sensitivity(report)
  shape <- report$elasticity$stays$lo
  numbers <- seq_along(report$elasticity$kernel$lo)
  entries <- function(labels) c(labels, labels, rep(NA, length(numbers)))
  end <- function(table, name) unlist(lapply(table, `[[`, name), use.names = FALSE)
  data.frame(
    key = rep(c("stays", "moves", "kernel"), c(length(shape), length(shape), length(numbers))),
    to = entries(rownames(shape)[row(shape)]), from = entries(colnames(shape)[col(shape)]),
    number = c(rep(NA, 2 * length(shape)), numbers),
    sensitivity_lo = end(report$sensitivity, "lo"), sensitivity_hi = end(report$sensitivity, "hi"),
    elasticity_lo = end(report$elasticity, "lo"), elasticity_hi = end(report$elasticity, "hi")
  )
}
