# Prints seconds, runs and cases for the first scenario of tests/reference/outbreaks.json.
if (!requireNamespace("ringbp", quietly = TRUE)) quit(status = 3)
library(ringbp)
data.table::setDTthreads(1)
set.seed(1)
simulate <- function(runs) {
  scenario_sim(
    n = runs,
    initial_cases = 20,
    offspring = offspring_opts(
      community = function(n) rnbinom(n, mu = 2.5, size = 0.16),
      isolated = function(n) rep(0, n)
    ),
    delays = delay_opts(
      incubation_period = function(n) rweibull(n, 2.322737, 6.492272),
      onset_to_isolation = function(n) rweibull(n, 1.651524, 4.287786)
    ),
    event_probs = event_prob_opts(
      asymptomatic = 0, presymptomatic_transmission = 0.15, symptomatic_traced = 0.5
    ),
    interventions = intervention_opts(quarantine = FALSE),
    sim = sim_opts(cap_max_days = 3500, cap_cases = 5000)
  )
}
invisible(simulate(2))
runs <- 100
seconds <- system.time(weeks <- simulate(runs)$outbreak_ts)[["elapsed"]]
cat(seconds, runs, sum(weeks$weekly_cases), "\n")
