\name{simulate}
\alias{simulate}
\title{Measure the Speed in the Nonlinear Model}
\description{
Integrates the model in floating point. This is an independent check, and no proof.
Given a fitted model in place of a name or a file, it calls \code{stats::\link[stats]{simulate}}.
}
\usage{
simulate(..., .dx = NULL, .dt = NULL, .domain = NULL, .duration = NULL,
         .release = NULL, .habitat = NULL, .effort = NULL)
}
\arguments{
\item{...}{A model's name or a problem file, and then its parameters by name. See \link{lindet-package}.}
\item{.dx, .dt}{The width of a cell, and the time step.}
\item{.domain}{The least length kept behind the front.}
\item{.duration}{How long to run.}
\item{.release}{The invader's density at the start.}
\item{.habitat}{Measure growth between lethal ends this far apart, in place of a speed.}
\item{.effort}{Multiplies the work allowed.}
}
\value{
A \code{lindet_simulation}, with \code{fate}, \code{reason}, \code{measured_speed}, \code{error_estimate}, \code{growth_rate},
\code{behind}, \code{proved}, \code{problem}, \code{json}, and the data frames \code{front} and \code{profiles}.
}
\examples{
if (lindet_available()) plot(simulate("fisher", D = 1, r = 1))
}
