\name{verify}
\alias{verify}
\alias{write_report}
\title{Save and Re-check a Report}
\description{
\code{write_report} saves the command's JSON byte for byte. \code{verify} proves each claim in that JSON again.
If one fails, it raises an error of class \code{lindet_rejected}, with the fields \code{claim} and \code{reason}.
}
\usage{
verify(report, .budget = NULL)
write_report(x, path)
}
\arguments{
\item{report}{A report, the name of a saved one, or its JSON.}
\item{.budget}{A bound on the work, for a report that was made with a larger one.}
\item{x}{A report. The JSON of a simulation or a map can be saved too, but is no certificate.}
\item{path}{The file to write.}
}
\value{\code{verify} gives \code{verified}, the \code{statement} that is proved, and the \code{report}. \code{write_report} gives the path.}
\examples{
if (lindet_available()) {
  path <- write_report(certify("fisher", D = 1, r = 1), tempfile(fileext = ".json"))
  verify(path)
}
}
