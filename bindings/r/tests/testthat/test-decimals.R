test_that("a double means its shortest decimal", {
  x <- c(0.1, -2, 0, 0.1 + 0.2, 1 / 3, 1e5, 2^-44, 2^-1074, .Machine$double.xmax)
  expected <- c(
    "0.1", "-2", "0", "0.30000000000000004", "0.3333333333333333", "100000",
    "5.684341886080802e-14", "5e-324", "1.7976931348623157e+308"
  )
  expect_identical(shortest_decimal(x), expected)
  expect_identical(with_options(list(OutDec = ",", scipen = -9, digits = 3), shortest_decimal(x)), expected)
  set.seed(1)
  x <- runif(2000) * 10^runif(2000, -300, 300)
  expect_identical(nearest_double(shortest_decimal(x)), x)
})

test_that("bounds go to the neighbouring doubles, and exact ones stay", {
  ends <- function(text) c(outward(text, -1), outward(text, 1))
  tenth <- 3602879701896397 / 2^55
  expect_identical(ends("0.1"), c(tenth - 2^-56, tenth))
  expect_identical(ends("-1e-1"), -c(tenth, tenth - 2^-56))
  expect_identical(ends("2.50"), c(2.5, 2.5))
  expect_identical(ends("0"), c(0, 0))
  expect_identical(ends("0.99999999999999999999"), c(1 - 2^-53, 1))
  expect_identical(ends(paste0("1.", strrep("0", 900), "1")), c(1, 1 + 2^-52))
  expect_identical(ends("0.1000000000000000055511151231257827"), c(tenth - 2^-56, tenth))
  expect_identical(ends("9007199254740993"), c(2^53, 2^53 + 2))
  expect_identical(ends("1e400"), c(.Machine$double.xmax, Inf))
  expect_identical(ends("1e-400"), c(0, 2^-1074))
  expect_identical(ends("-1e-400"), c(-2^-1074, 0))
  expect_identical(ends("1/3"), 1 / 3 + c(-1, 1) * 2^-54)
  expect_identical(outward(c("inf", "", "-inf"), 1), c(Inf, NA, -Inf))
})

test_that("the quick rounding is outward too", {
  texts <- c("0.1", "-0.3", "2", "1.5e-7", "1e-400", "1e400", "1/3", "9007199254740993")
  for (direction in c(-1, 1)) {
    tight <- outward(texts, direction)
    quick <- outward_quickly(texts, direction)
    expect_true(all(quick == tight | quick == next_double(tight, direction)))
    expect_identical(outward_quickly(c("0", "inf"), direction), c(0, Inf))
  }
})
