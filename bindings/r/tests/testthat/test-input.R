need_command()

test_that("what is no number is refused by its key", {
  bad <- list(NA, NA_real_, NA_character_, NaN, Inf, TRUE, factor(2), NULL, 1:3, numeric(), list(1), Sys.Date(), 1i, sum)
  for (value in bad) expect_refused(certify("fisher", D = value, r = 1), "^`D` ")
  expect_refused(certify("fisher", D = -1, r = 1), "^`D` = `-1` is outside the domain")
  expect_refused(two_stages(kernel = radial(c(1, NA))), "`kernel` holds NA or NaN at position 2")
  expect_refused(two_stages(stays = rbind(c(0, NA), 0)), "`stays` .* row 1, column 2")
  expect_refused(two_stages(stays = diag(2) > 0), "`stays` is of class logical")
  expect_refused(certify("fisher", 1, r = 1), "must have a name")
  expect_refused(certify("fishr"), "fisher")
  expect_refused(certify("fisher", D = 1, r = 1, digits = 3), "did you mean `.digits`")
  expect_refused(certify("fisher", D = 1, r = 1, .digit = 3), "not an option")
})

test_that("a pair is a range, and strings go as typed", {
  report <- certify(model = "fisher", D = c(1e-5, 0.1), r = "1/3")
  expect_identical(report$problem, c(model = "fisher", D = "1e-05..0.1", r = "1/3"))
})

test_that("no key is swallowed by an argument, and the first species invades", {
  keys <- c("m", "d", "mu", "b", "x", "s", "mod", "digits", "budget", "sensitivity", "barriers", "problem", "k1")
  equation <- paste0("u_xx + (", paste(keys, collapse = "+"), "+3)*u*(1-u)")
  report <- do.call(certify, c("reaction-diffusion", u_t = equation, lapply(setNames(nm = keys), function(key) 1)))
  expect_identical(report$speed, c(lo = 8, hi = 8))
  report <- certify("reaction-diffusion", z_t = "z_xx + 4*z*(1-z)", a_t = "a_xx - a", .barriers = FALSE)
  expect_identical(report$linear_speed, c(lo = 4, hi = 4))
})

test_that("the stages' names must agree", {
  stays <- rbind(c(0.2, 0), c(0.4, 0.5))
  ab <- c("a", "b")
  expect_refused(two_stages(named(stays, ab, rev(ab))), "rows and columns differently")
  expect_refused(two_stages(named(stays, ab), named(stays, rev(ab))), "`moves` and `stays`")
  expect_refused(two_stages(named(stays, ab), stages = "b, a"), "`stages` and `stays`")
  table <- as.data.frame(stays)
  for (sorted in list(table[2:1, ], table[, 2:1], as.matrix(table)[2:1, 2:1])) expect_refused(two_stages(sorted), "out of order")
  expect_identical(two_stages(table[1:2, ])$problem[["stays"]], "0.2 0; 0.4 0.5")
  expect_refused(two_stages(matrix(0, 2, 3)), "square")
  expect_refused(two_stages(matrix(c("0 0", "0", "0", "0"), 2)), "row 1, column 1")
  expect_identical(two_stages()$problem[["stays"]], "0.2 0; 0.4 0.5")
  mixed <- data.frame(a = c(1 / 3, 0.4), b = c("0", "1/2"))
  expect_identical(two_stages(mixed)$problem[["stays"]], "0.3333333333333333 0; 0.4 1/2")
})

test_that("text arrives as it is, in any locale", {
  stages <- c("\u00e9 \u82b1, \u201cq\u201d\u00a0x", "\"\"\" ''' \\n $(x) `y` # =")
  check <- function() {
    expect_named(two_stages(stages = stages, crowding = "1/(1+n)")$behind, stages)
    report <- suppressMessages(certify(thistle_file("study.toml"), stages = c(stages, "c", "d")))
    expect_named(verify(report)$report$behind, c(stages, "c", "d"))
  }
  check()
  locale <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", locale))
  Sys.setlocale("LC_CTYPE", "C")
  check()
  expect_refused(certify("fisher", D = "1\"\nr = \"1"), "`[Dfr]`")
})

test_that("kernels are built, and bare distances draw the command's warning", {
  expect_warning(report <- two_stages(kernel = c(1, 2)), "along a line", class = "lindet_warning")
  expect_identical(report$problem[["kernel"]], "sample(1, 2)")
  expect_warning(certify("recursion", u_next = "disperse(wind, 2*u/(1+u))", wind = c(1, 2)), "along a line")
  kernel <- mixture(radial(dispersal("gamma", 2, c(1, 1.5))), "laplace(1)", weights = c(0.9, 0.1))
  expect_identical(two_stages(kernel = kernel)$problem[["kernel"]], "0.9*radial(gamma(2, 1..1.5)) + 0.1*laplace(1)")
  expect_refused(two_stages(kernel = radial(c("1", "2,5"))), "`kernel` holds `2,5` at position 2")
  expect_refused(two_stages(kernel = dispersal("wald", "2,8")), "not one number")
  expect_refused(two_stages(kernel = dispersal("sample", c(1, 2), c(30, 4))), "rep\\(distances, counts")
  expect_refused(dispersal("gamma", scale = 1, shape = 2), "without names")
})

test_that("input too large for a command line arrives whole", {
  # The last stage has the greatest eigenvalue.
  report <- two_stages(diag(0.5, 500), replace(diag(0, 500), 500^2, 2))
  expect_equal(report$values$growth_factor, c(lo = 2.5, hi = 2.5))
  expect_refused(two_stages(diag(0.5, 500), replace(diag(500), 500, -1)), "row 500, column 1")
  expect_refused(two_stages(kernel = radial(c(seq_len(99999), -7))), "-7")
})

test_that("matrices that R saves are read rightly from files", {
  stays <- rbind(c(0.2, 0, 1e-5), c(0.4, 0.5, 0), c(0, 0.125, 0.9))
  speed <- function(stays) two_stages(stays, rbind(c(0, 0, 9), 0, 0))$decimals
  path <- tempfile(fileext = ".csv")
  for (write in c(write.csv, write.csv2, write.table)) {
    for (matrix in list(stays, named(stays, c("seed bank", "small", "big")))) {
      for (row_names in c(TRUE, FALSE)) {
        write(matrix, path, row.names = row_names)
        expect_identical(suppressMessages(speed(sprintf("matrix(\"%s\")", path))), speed(stays))
      }
    }
  }
})
