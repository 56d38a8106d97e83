test_that("a missing command comes with the way to install it", {
  with_options(list(lindet.path = tempfile()), {
    expect_false(lindet_available())
    expect_error(certify("fisher"), "cargo install --locked --path .", class = "lindet_missing_command")
  })
})

test_that("an interrupt kills the command", {
  skip_on_os("windows")
  folder <- scratch_folder()
  stand_in <- file.path(folder, "stand-in")
  record <- file.path(folder, "pid")
  writeLines(c("#!/bin/sh", "echo $$ > \"$1\"", "sleep 0.3", "kill -INT \"$2\"", "exec sleep 30"), stand_in)
  Sys.chmod(stand_in)
  outcome <- with_options(list(lindet.path = stand_in), {
    tryCatch(run_command(c(record, Sys.getpid()), folder), interrupt = function(condition) "interrupted")
  })
  expect_identical(outcome, "interrupted")
  expect_false(tools::pskill(as.integer(readLines(record)), 0))
})
