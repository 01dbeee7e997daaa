//! Solves a geometric program: the least product of some positive variables, given that certain
//! sums of monomials are at most 1. In the logarithms of the variables this is convex, and each sum
//! becomes exponential cones for Clarabel.

use clarabel::solver::{DefaultSettings, ExponentialConeT, NonnegativeConeT, ZeroConeT};

use crate::sizing::Task;
use crate::sizing::conic::Rows;
use crate::stop::Stop;

/// A positive factor times powers of variables.
#[derive(Debug, Clone)]
pub(super) struct Monomial {
    pub factor: f64,
    pub powers: Vec<(usize, f64)>,
}

impl Monomial {
    pub(super) fn constant(factor: f64) -> Self {
        Self { factor, powers: Vec::new() }
    }

    pub(super) fn of(variable: usize) -> Self {
        Self::constant(1.0).times(variable)
    }

    pub(super) fn times(mut self, variable: usize) -> Self {
        self.powers.push((variable, 1.0));
        self
    }

    pub(super) fn over(mut self, variable: usize) -> Self {
        self.powers.push((variable, -1.0));
        self
    }
}

#[derive(Debug, Clone)]
pub(super) enum Constraint {
    IsOne(Monomial),
    AtMostOne(Vec<Monomial>),
}

#[derive(Debug, Default)]
pub(super) struct Program {
    pub variables: usize,
    /// The variables whose product is minimised.
    pub objective: Vec<usize>,
    pub constraints: Vec<Constraint>,
}

/// The solver's last iterate, which need be neither feasible nor optimal.
pub(super) struct Solution {
    pub values: Vec<f64>,
    /// The multiplier of each monomial of each inequality.
    pub multipliers: Vec<Vec<f64>>,
}

impl Rows {
    fn push_log(&mut self, sign: f64, monomial: &Monomial) -> usize {
        let terms = monomial.powers.iter().map(|&(variable, power)| (variable, sign * power));
        self.push(sign * libm::log(monomial.factor), terms)
    }
}

impl Program {
    pub(super) fn add_variable(&mut self) -> usize {
        self.variables += 1;
        self.variables - 1
    }

    /// Solves to well within the task's gap, going at most `step_share` of the way to the
    /// boundary in a step. Gives none if clarabel refuses the data.
    pub(super) fn solve(&self, task: &Task<'_>, step_share: f64) -> Option<Solution> {
        let (mut rows, mut cones, mut columns) = (Rows::default(), Vec::new(), self.variables);
        let mut monomial_rows = Vec::new();
        for constraint in &self.constraints {
            monomial_rows.push(match constraint {
                Constraint::IsOne(monomial) => {
                    cones.push(ZeroConeT(1));
                    rows.push_log(1.0, monomial);
                    Vec::new()
                }
                Constraint::AtMostOne(sum) if sum.len() == 1 => {
                    cones.push(NonnegativeConeT(1));
                    vec![rows.push_log(-1.0, &sum[0])]
                }
                Constraint::AtMostOne(sum) => {
                    // Each monomial is bounded by a new variable, its share of 1. The last one's
                    // share is what the others leave.
                    let shares = columns..columns + sum.len() - 1;
                    columns = shares.end;
                    let mut cone = |(share, monomial)| {
                        cones.push(ExponentialConeT());
                        let row = rows.push_log(1.0, monomial);
                        rows.push(1.0, []);
                        if share < shares.end {
                            rows.push(0.0, [(share, 1.0)]);
                        } else {
                            rows.push(1.0, shares.clone().map(|other| (other, -1.0)));
                        }
                        row
                    };
                    (shares.start..).zip(sum).map(&mut cone).collect()
                }
            });
        }
        let mut costs = vec![0.0; columns];
        self.objective.iter().for_each(|&variable| costs[variable] = 1.0);
        let tolerance = (task.gap / 100.0).clamp(1e-11, 1e-5);
        let settings = DefaultSettings {
            verbose: false,
            max_step_fraction: step_share,
            tol_gap_abs: tolerance,
            tol_gap_rel: tolerance,
            tol_feas: tolerance,
            ..DefaultSettings::default()
        };
        let solution = rows.solve(&costs, &cones, settings, task.stop.unwrap_or(&Stop::never()))?;
        let multiplier = |&row: &usize| solution.z[row].abs();
        Some(Solution {
            values: solution.x[..self.variables].iter().map(|&x| libm::exp(x)).collect(),
            multipliers: (monomial_rows.iter())
                .map(|rows| rows.iter().map(multiplier).collect())
                .collect(),
        })
    }
}
