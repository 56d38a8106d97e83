\name{batch}
\alias{batch}
\title{Certify One Problem for Each Row}
\description{
A column that is named after a key gives that key, and the others pass through. A list column may hold ranges, kernels or matrices.
A bad row, such as one with \code{NA} or a factor under a key, gets its reason in \code{error}, and draws a warning.
}
\usage{batch(..., .digits = NULL, .budget = NULL, .barriers = TRUE, .decimals = FALSE)}
\arguments{
\item{...}{A model's name or a problem file, and a data frame, both unnamed. Then parameters by name, for missing columns and cells that are \code{""}.}
\item{.digits}{Significant digits of each value. The default is 12, and 3 for a nonlinear speed.}
\item{.budget}{A bound on the work. The default of 10,000 allows about ten seconds.}
\item{.barriers}{\code{FALSE} uses the theorems alone, with no search for barriers.}
\item{.decimals}{Give the bounds as the command's strings, and not as doubles rounded outward.}
}
\value{
The data frame with \code{invasion}, \code{determinacy}, \code{front}, \code{error}, and the \code{_lo} and \code{_hi} of
\code{speed}, \code{linear_speed} and \code{front_speed}. A column that had such a name gets \code{input_} in front.
}
\examples{
if (lindet_available()) batch("fisher", data.frame(site = c("dry", "wet"), D = 1:2), r = 1)
}
