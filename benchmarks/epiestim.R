# Prints EpiEstim's seconds, and then its 2.5%, 50% and 97.5% points of R for each week's window.
# Takes a file of local and imported cases by day, and the serial interval's mean and sd.
if (!requireNamespace("EpiEstim", quietly = TRUE)) quit(status = 3)
arguments <- commandArgs(trailingOnly = TRUE)
cases <- read.table(arguments[1], col.names = c("local", "imported"))
interval <- as.numeric(arguments[2:3])
config <- EpiEstim::make_config(mean_si = interval[1], std_si = interval[2])

estimate <- function() {
  suppressMessages(suppressWarnings(
    EpiEstim::estimate_R(cases, method = "parametric_si", config = config)$R
  ))
}

seconds <- min(replicate(3, system.time(estimate())[["elapsed"]]))
points <- estimate()[c("Quantile.0.025(R)", "Median(R)", "Quantile.0.975(R)")]
cat(seconds, replace(unlist(points), is.na(unlist(points)), NaN), "\n")
