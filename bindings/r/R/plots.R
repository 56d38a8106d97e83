# Plots, in base graphics. The user's arguments in `...` override ours.

draw <- function(painter, ours, ...) do.call(painter, utils::modifyList(ours, list(...)))

# In place of a picture that would be empty.
plot_words <- function(words, main, ...) {
  draw(graphics::plot, list(x = 0, y = 0, type = "n", axes = FALSE, xlab = "", ylab = "", main = main), ...)
  graphics::text(0, 0, words)
}

# A bar for each enclosure. One without an end runs off the edge.
plot_enclosures <- function(lo, hi, labels, ours, ...) {
  ends <- c(lo, hi)[is.finite(c(lo, hi))]
  if (!length(ends)) return(plot_words(paste("No finite", ours$xlab, "is proved."), ours$main, ...))
  margins <- graphics::par(mar = c(5, 7, 4, 2))
  on.exit(graphics::par(margins))
  at <- rev(seq_along(lo))
  frame <- list(x = NA, xlim = range(ends, ours$from), ylim = c(0.5, length(lo) + 0.5), ylab = "", yaxt = "n")
  draw(graphics::plot, c(frame, ours[names(ours) != "from"]), ...)
  graphics::axis(2, at, labels, las = 1)
  edges <- graphics::par("usr")
  graphics::segments(pmax(lo, edges[1]), at, pmin(hi, edges[2]), at, lwd = 3, col = "#0072B2")
  graphics::points(c(lo, hi), c(at, at), pch = "|", col = "#0072B2")
}

plot.lindet_report <- function(x, what = if (is.null(x$elasticity)) "speed" else "elasticity", ...) {
  what <- match.arg(what, c("speed", "elasticity", "sensitivity"))
  if (what == "speed") {
    speeds <- x$values[names(x$values) %in% c("speed", "linear_speed", "front_speed")]
    end <- function(name) vapply(speeds, `[[`, 0, name)
    title <- paste0("invasion: ", x$invasion, ", determinacy: ", x$determinacy)
    plot_enclosures(end("lo"), end("hi"), names(speeds), list(xlab = "speed", main = title, from = 0), ...)
  } else {
    need_sensitivity(x)
    plot_heat(x[[what]][c("stays", "moves")], what, ...)
  }
  invisible(x)
}

plot_heat <- function(tables, what, ...) {
  middles <- lapply(tables, function(ends) (ends$lo + ends$hi) / 2)
  all <- unlist(middles, use.names = FALSE)
  top <- max(all[is.finite(all)], .Machine$double.xmin)
  before <- graphics::par(mfrow = c(1, 2), mar = c(7, 6, 4, 1), pty = "s")
  on.exit(graphics::par(before))
  for (key in names(middles)) {
    cells <- middles[[key]]
    size <- nrow(cells)
    # image() puts rows along the horizontal axis, and starts from the bottom.
    draw(graphics::image, list(
      x = 0:size + 0.5, y = 0:size + 0.5, z = t(cells[size:1, , drop = FALSE]), zlim = c(0, top), axes = FALSE,
      col = grDevices::hcl.colors(64, "YlOrRd", rev = TRUE), xlab = "", ylab = "", main = paste0(key, ": ", what)
    ), ...)
    graphics::mtext(paste("from column to row; darkest is", format(top, digits = 3)), cex = 0.7)
    graphics::axis(1, seq_len(size), colnames(cells), las = 2, tick = FALSE)
    graphics::axis(2, size:1, rownames(cells), las = 1, tick = FALSE)
    graphics::box()
    if (size <= 8) {
      shades <- ifelse(is.finite(cells) & cells > 0.6 * top, "white", "black")
      graphics::text(c(col(cells)), size + 1 - c(row(cells)), signif(c(cells), 2), col = shades, cex = 0.7)
    }
  }
}

plot.lindet_threshold <- function(x, ...) {
  plot_enclosures(x$threshold[["lo"]], x$threshold[["hi"]], "threshold", list(xlab = x$key), ...)
  invisible(x)
}

plot.lindet_verification <- function(x, ...) {
  graphics::plot(verified_report(x), ...)
  invisible(x)
}

plot.lindet_batch <- function(x, ...) {
  speeds <- Filter(function(name) all(paste0(name, c("_lo", "_hi")) %in% names(x)), c("speed", "linear_speed", "front_speed"))
  if (!length(speeds)) return(NextMethod())
  # The first kind of speed that some row has.
  speed <- c(Filter(function(name) !all(is.na(x[[paste0(name, "_lo")]])), speeds), speeds)[1]
  end <- function(ending, direction) {
    column <- x[[paste0(speed, ending)]]
    if (is.character(column)) outward(column, direction) else column
  }
  plot_enclosures(end("_lo", -1), end("_hi", 1), rownames(x), list(xlab = speed), ...)
  invisible(x)
}

plot.lindet_simulation <- function(x, what = c("front", "profiles"), ...) {
  what <- match.arg(what)
  table <- x[[what]]
  if (!nrow(table)) {
    plot_words(paste("It has no", what, "to draw."), x$fate, ...)
  } else if (what == "front") {
    ours <- list(x = table[[1]], y = table[[2]], type = "l", xlab = "time", ylab = "place of the front", main = x$fate)
    draw(graphics::plot, ours, ...)
  } else {
    species <- names(table)[-(1:2)]
    colours <- grDevices::hcl.colors(length(species), "Dark 3")
    draw(graphics::plot, list(x = range(table[[2]]), y = range(table[-(1:2)], finite = TRUE), type = "n",
                              xlab = "place", ylab = "density"), ...)
    for (profile in split(table, table[[1]])) graphics::matlines(profile[[2]], profile[-(1:2)], col = colours, lty = 1)
    if (length(species) <= 12) graphics::legend("topright", species, col = colours, lty = 1, bg = "white")
  }
  invisible(x)
}

REGION_COLOURS <- c(
  "linear-by-theorem" = "#0072B2", "linear-by-lemma" = "#3D9BD1", "linear-by-barrier" = "#9CCFEC",
  "nonlinear" = "#D55E00", "accelerates" = "#CC79A7", "invasion" = "#F0E442", "no-invasion" = "#999999",
  "no-invasion, advances" = "#009E73", "no-invasion, retreats" = "#555555", "undecided" = "#FFFFFF"
)

plot.lindet_map <- function(x, ...) {
  cells <- x$cells
  regions <- paste0(cells$region, ifelse(cells$front %in% c("advances", "retreats"), paste0(", ", cells$front), ""))
  margins <- graphics::par(mar = c(5, 4, 4, 10))
  on.exit(graphics::par(margins))
  draw(graphics::plot, list(
    x = range(cells[1:2]), y = range(cells[3:4]), type = "n", log = x$log, xaxs = "i", yaxs = "i",
    xlab = x$axes[1], ylab = x$axes[2]
  ), ...)
  graphics::rect(cells[[1]], cells[[3]], cells[[2]], cells[[4]], col = REGION_COLOURS[regions], border = NA)
  graphics::box()
  shown <- REGION_COLOURS[names(REGION_COLOURS) %in% regions]
  graphics::legend("topleft", names(shown), fill = shown, inset = c(1, 0), xpd = TRUE, bty = "n", cex = 0.8)
  invisible(x)
}
