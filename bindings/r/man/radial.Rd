\name{radial}
\alias{radial}
\alias{dispersal}
\alias{mixture}
\alias{format.lindet_kernel}
\alias{print.lindet_kernel}
\title{Dispersal Kernels}
\description{
A kernel is text like \code{"laplace(2)"}, a vector of measured distances, or the result of one of these functions.
Distances lie along a line unless \code{radial} spreads them over every direction of the plane.
A bare vector draws a warning, since leaving out \code{radial} overstates the speed in the plane.
}
\usage{
radial(kernel)
dispersal(...)
mixture(..., weights)
}
\arguments{
\item{kernel}{A kernel.}
\item{...}{For \code{dispersal}, a family such as \code{"gaussian"}, \code{"laplace"}, \code{"wald"} or \code{"gamma"}, and then its numbers or ranges in order. For \code{mixture}, kernels.}
\item{weights}{Numbers or strings that sum to exactly 1.}
}
\value{A \code{lindet_kernel}. \code{format} gives its text.}
\examples{
radial(c(0.3, 1.2, 4))
mixture(radial(dispersal("wald", 2.8, 3.3)), "gaussian(6)", weights = c(0.95, 0.05))
}
