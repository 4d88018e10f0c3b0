# Prints deterministic points a second, and stochastic replicates a second.
if (!requireNamespace("tti", quietly = TRUE)) quit(status = 3)
library(tti)
set.seed(1)
per_second <- function(count, work) {
  work(2)
  count / system.time(work(count))[["elapsed"]]
}
points <- per_second(900, function(count) {
  side <- seq(0.05, 0.95, length.out = ceiling(sqrt(count)))
  get_r_effective_df(rho_s = side, omega_h = side)
})
replicates <- per_second(150, function(count) {
  get_r_effective_df(stoch = TRUE, theta = 0.1, n_inf = 10000, n_iter = count)
})
cat(points, replicates, "\n")
