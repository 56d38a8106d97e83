library(testthat)
library(lindet)

test_check("lindet")
