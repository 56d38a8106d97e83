\name{certify}
\alias{certify}
\alias{threshold}
\title{Prove What Can Be Proved of a Problem}
\description{
\code{certify} proves whether an invader gets in, how fast it spreads, and whether the linear formula is right.
\code{threshold} encloses the value of one parameter at which a verdict flips.
}
\usage{
certify(..., .digits = NULL, .budget = NULL, .sensitivity = FALSE, .barriers = TRUE)
threshold(..., .vary = NULL, .digits = NULL, .budget = NULL, .barriers = TRUE)
}
\arguments{
\item{...}{A model's name or a problem file, and then its parameters by name. See \link{lindet-package}.}
\item{.digits}{Significant digits of each value. The default is 12, and 3 for a nonlinear speed.}
\item{.budget}{A bound on the work. The default of 10,000 allows about ten seconds.}
\item{.barriers}{\code{FALSE} uses the theorems alone, with no search for barriers.}
\item{.sensitivity}{For a stage matrix, enclose the sensitivities and elasticities of the linear speed.}
\item{.vary}{The key and the range in which to look, like \code{list(a2 = c(1, 20))}.}
}
\value{
A \code{lindet_report}, with \link[=plot.lindet_report]{methods} and these fields.
\item{invasion, determinacy, front}{The verdicts, as words. \code{front} may be \code{NA}.}
\item{contained}{Whether containment is proved.}
\item{speed, linear_speed, front_speed, threshold}{\code{c(lo, hi)}, rounded outward, or \code{NA} if the report has none.}
\item{key}{The key that \code{threshold} varied.}
\item{values, decimals}{Every enclosure by name, as such doubles and as the command's strings.}
\item{sensitivity, elasticity}{\code{lo} and \code{hi} for each of \code{stays}, \code{moves} and \code{kernel}, rounded outward. Their strings are in \code{json}.}
\item{problem, theorems, behind, notes}{The parameters as text, each theorem's status, the releases that the speed is proved for, and proved remarks.}
\item{json}{The whole certificate.}
}
\examples{
if (lindet_available()) {
  # The thistle and all its numbers are made up.
  file <- function(name) system.file("extdata", name, package = "lindet")
  report <- certify("stage-structured",
    stays = read.csv(file("stays.csv"), row.names = 1),
    moves = read.csv(file("moves.csv"), row.names = 1),
    kernel = radial(read.csv(file("seeds.csv"))$distance),
    crowding = "1/(1 + n/4)"
  )
  print(report$speed[["lo"]])
  threshold(file("study.toml"), .vary = list(stays_4_3 = c(0, 0.3)), .digits = 3)
}
}
