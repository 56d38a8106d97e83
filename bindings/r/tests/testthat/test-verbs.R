need_command()

test_that("a report is saved byte for byte, and a false one is rejected", {
  report <- certify("fisher", D = 1, r = 1)
  path <- write_report(report, tempfile())
  expect_identical(read_bytes(path), charToRaw(command_json("certify", "fisher", "D=1", "r=1")))
  checked <- verify(path)
  expect_identical(checked$report, report)
  expect_output(print(checked), "Verified all")
  expect_identical(as.data.frame(checked), as.data.frame(report))
  expect_draws(checked)
  error <- expect_error(verify(sub("\"linear\"", "\"nonlinear\"", report$json)), class = "lindet_rejected")
  expect_identical(error$claim, "determinacy")
  expect_refused(verify(tempfile()), "no file")
})

test_that("a bound that was respelt is read as the command read it", {
  report <- certify("fisher", D = 1, r = 1)
  expect_identical(verify(gsub("\"2\"", "\" 2 \"", report$json))$report$speed, c(lo = 2, hi = 2))
  retreat <- certify("fisher", D = 1, f = "u*(1-u)*(u-0.7)")
  expect_identical(verify(gsub("\"-0.", "\"\u22120.", retreat$json, fixed = TRUE))$report$front_speed, retreat$front_speed)
  expect_identical(outward(c("2 0", "\u20032", "0x2", "1/2/3"), 1), rep(NA_real_, 4))
})

test_that("every result can be drawn", {
  expect_draws(certify("fisher", D = 1, f = "-u", .barriers = FALSE))
  expect_draws(simulate("fisher", D = 1, r = 1, .habitat = 1))
  expect_draws(batch("fisher", `names<-`(data.frame(1:2, "a"), c("D", NA)), r = 1, .decimals = TRUE))
  expect_draws(batch("stage-structured", data.frame(moves = 2:3), stays = 0, kernel = "laplace(1)"))
})

test_that("a value that is not proved is NA", {
  report <- certify("fisher", D = 1, f = "-u", .barriers = FALSE)
  expect_identical(report$speed, c(lo = NA_real_, hi = NA_real_))
  expect_output(print(report), "invasion +no")
  expect_false("speed" %in% as.data.frame(report)$quantity)
})

test_that("simulate measures a front, and leaves fitted models to stats", {
  run <- simulate("reaction-diffusion", u_t = "u_xx + s*effort*u*(1-u)", s = 2, effort = 2)
  expect_equal(run$measured_speed, 4, tolerance = 0.01)
  expect_identical(run$proved$speed, c(lo = 4, hi = 4))
  expect_named(as.data.frame(run), c("time", "place"))
  expect_output(print(run), "spreads")
  expect_draws(run)
  expect_draws(run, "profiles")
  expect_identical(simulate("fisher", D = 1, r = 1, .habitat = 1)$fate, "dies-out")
  fit <- lm(dist ~ speed, datasets::cars)
  expect_identical(simulate(fit, 2, seed = 1), stats::simulate(fit, 2, seed = 1))
  expect_identical(simulate(2, object = fit, seed = 1), stats::simulate(fit, 2, seed = 1))
})

test_that("threshold encloses the flip", {
  flip <- threshold("lotka-volterra", d1 = 1, d2 = 1, r1 = 1, r2 = 1, a2 = 1.5, .vary = list(a1 = c(0.7, 2)),
                    .barriers = FALSE)
  expect_true(flip$threshold[["lo"]] <= 1 && 1 <= flip$threshold[["hi"]] && diff(flip$threshold) < 1e-6)
  expect_output(print(flip), "flips between a1 = ")
  expect_true(verify(flip)$verified)
  expect_draws(flip)
  expect_refused(threshold("fisher", D = 1, r = 1), "`.vary`")
})

test_that("a map's cells fill the plane", {
  plane <- map("lotka-volterra", d1 = 1, r1 = 1, r2 = 1, a2 = 1.5, .x = list(a1 = c("1/3", "2")), .y = "d2=1..4",
               .log = "y", .barriers = FALSE, .budget = 30)
  cells <- as.data.frame(plane)
  expect_equal(with(cells, sum((a1_hi - a1_lo) * (d2_hi - d2_lo))), 5)
  expect_gte(min(cells$a1_lo[cells$region == "no-invasion"]), 1)
  expect_output(print(plane), "no-invasion")
  expect_draws(plane)
})

test_that("batch keeps the rows and their labels", {
  sites <- data.frame(site = factor(c("a", "b", "c")), note = c("=1", "x,\"y\"\nz", NA), D = c(1, 4, NA), error = TRUE)
  expect_warning(table <- batch("fisher", sites, r = 1, D = 9), "1 of 3 rows", class = "lindet_warning")
  expect_identical(as.data.frame(table)[1:3], sites[1:3])
  expect_identical(table$speed_lo, c(2, 4, NA))
  expect_identical(table$input_error, rep(TRUE, 3))
  expect_match(table$error[3], "`D`")
  expect_draws(table)
  expect_match(suppressWarnings(batch("fisher", data.frame(D = factor(4)), r = 1))$error, "`D`.*factor")
  expect_identical(batch(data.frame(D = ""), "fisher", r = 1, D = 9, .decimals = TRUE)$speed_hi, "6")
  expect_equal(nrow(batch("fisher", sites[0, ], r = 1)), 0)
})

test_that("batch takes ranges, kernels and matrices in lists", {
  expect_identical(batch("fisher", data.frame(D = I(list(c(1, 4), 9))), r = 1)$speed_hi, c(4, 6))
  rows <- data.frame(stays = I(list(thistle_matrix("stays.csv"))), kernel = I(list(radial(thistle_seeds()))))
  table <- batch("stage-structured", rows, moves = thistle_matrix("moves.csv"), crowding = "1/(1 + n/4)")
  expect_equal(table$speed_lo, thistle()$speed[["lo"]], tolerance = 1e-11)
})

test_that("models lists models and keys", {
  expect_true("stage-structured" %in% models()$model)
  expect_identical(models("fisher")$name, c("D", "f", "r"))
  expect_refused(models("none"), "fisher")
})
