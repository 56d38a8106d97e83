need_command <- function() skip_if_not(lindet_available(), "the lindet command is missing")

thistle_file <- function(name) system.file("extdata", name, package = "lindet", mustWork = TRUE)

thistle_matrix <- function(name) as.matrix(read.csv(thistle_file(name), row.names = 1))

thistle_seeds <- function() read.csv(thistle_file("seeds.csv"))$distance

thistle <- function(...) {
  certify("stage-structured",
    stays = thistle_matrix("stays.csv"), moves = thistle_matrix("moves.csv"),
    kernel = radial(thistle_seeds()), crowding = "1/(1 + n/4)", ...
  )
}

two_stages <- function(stays = rbind(c(0.2, 0), c(0.4, 0.5)), moves = rbind(c(0, 4), 0), kernel = "laplace(2)", ...) {
  certify("stage-structured", stays = stays, moves = moves, kernel = kernel, ...)
}

named <- function(matrix, rows, columns = rows) `dimnames<-`(matrix, list(rows, columns))

command_json <- function(...) processx::run(command_path(), c(..., "--json"), encoding = "UTF-8")$stdout

expect_refused <- function(code, pattern) expect_error(code, pattern, class = "lindet_input_error")

expect_draws <- function(x, ...) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  expect_silent(plot(x, ...))
  expect_gt(length(grDevices::recordPlot()[[1]]), 3)
}

with_options <- function(new, code) {
  old <- options(new)
  on.exit(options(old))
  code
}
