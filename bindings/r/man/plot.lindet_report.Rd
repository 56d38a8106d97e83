\name{plot.lindet_report}
\alias{plot.lindet_report}
\alias{as.data.frame.lindet_map}
\alias{plot.lindet_map}
\alias{print.lindet_map}
\alias{as.data.frame.lindet_report}
\alias{print.lindet_report}
\alias{as.data.frame.lindet_simulation}
\alias{plot.lindet_simulation}
\alias{print.lindet_simulation}
\alias{as.data.frame.lindet_verification}
\alias{plot.lindet_verification}
\alias{print.lindet_verification}
\alias{plot.lindet_batch}
\alias{plot.lindet_threshold}
\alias{print.lindet_threshold}
\title{Show Results}
\description{
Every result has \code{print}, \code{plot} and \code{as.data.frame}. A report prints its bounds in full.
A report plots its speeds or a heat map, a simulation its front, a map its cells, and a batch the speed in each row.
}
\usage{
\method{plot}{lindet_report}(x, what = if (is.null(x$elasticity)) "speed" else "elasticity", ...)
\method{plot}{lindet_simulation}(x, what = c("front", "profiles"), ...)
\method{as.data.frame}{lindet_report}(x, row.names = NULL, optional = FALSE, ...,
              what = c("values", "sensitivity"))
\method{as.data.frame}{lindet_simulation}(x, row.names = NULL, optional = FALSE, ...,
              what = c("front", "profiles"))
}
\arguments{
\item{x}{A result.}
\item{what}{The part to show. A report can also plot its \code{"sensitivity"}.}
\item{row.names, optional}{As for \code{\link{as.data.frame}}.}
\item{...}{For \code{plot}, graphical parameters.}
}
\value{\code{print} and \code{plot} give \code{x}, invisibly. A data frame has a row for each value, sensitivity, point or cell.}
\examples{
if (lindet_available()) {
  report <- certify("fisher", D = c(1, 2), r = 1)
  plot(report)
  as.data.frame(report)
}
}
