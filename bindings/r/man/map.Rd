\name{map}
\alias{map}
\title{Prove Verdicts over a Plane of Two Parameters}
\description{Proves each cell throughout. Write \code{lindet::map} if you also use the \pkg{purrr} package.}
\usage{
map(..., .x = NULL, .y = NULL, .log = "", .digits = NULL, .budget = NULL,
    .barriers = TRUE)
}
\arguments{
\item{...}{A model's name or a problem file, and then its parameters by name. See \link{lindet-package}.}
\item{.x, .y}{Each axis's key and range, like \code{list(a2 = c(1, 8))}.}
\item{.log}{The logarithmic axes: \code{"x"}, \code{"y"} or \code{"xy"}.}
\item{.digits}{Significant digits of each value. The default is 12, and 3 for a nonlinear speed.}
\item{.budget}{A bound on the work. The default of 10,000 allows about ten seconds.}
\item{.barriers}{\code{FALSE} uses the theorems alone, with no search for barriers.}
}
\value{
A \code{lindet_map}, with the \code{shares} and \code{fronts} of the area, and a data frame of \code{cells}.
Their edges are rounded inward, and \code{decimals} has the exact ones.
}
\examples{
if (lindet_available()) {
  plot(map("lotka-volterra", d1 = 1, r1 = 1, r2 = 1, a2 = 1.5, .barriers = FALSE,
           .x = list(a1 = c(0.2, 2)), .y = list(d2 = c(1, 4)), .budget = 200))
}
}
