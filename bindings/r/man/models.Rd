\name{models}
\alias{models}
\title{List the Models}
\description{Lists the models, or the keys of one.}
\usage{models(model = NULL)}
\arguments{\item{model}{A model's name.}}
\value{A data frame. That of one model has its \code{equations} as an attribute.}
\examples{
if (lindet_available()) models("fisher")
}
