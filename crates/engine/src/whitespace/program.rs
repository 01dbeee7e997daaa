//! A small builder for second-order cone programs, which Clarabel solves. It lets the reshaping
//! model state its constraints as expressions instead of matrix rows.

use std::ops::{Add, Mul, Sub};

use clarabel::solver::{DefaultSettings, NonnegativeConeT, SecondOrderConeT, SolverStatus};

use crate::sizing::conic::Rows;
use crate::stop::Stop;

/// A constant plus multiples of variables.
#[derive(Debug, Clone, Default)]
pub(super) struct Affine {
    constant: f64,
    terms: Vec<(usize, f64)>,
}

impl Affine {
    pub(super) fn value(&self, solution: &[f64]) -> f64 {
        self.terms
            .iter()
            .fold(self.constant, |sum, &(variable, factor)| sum + factor * solution[variable])
    }
}

impl From<f64> for Affine {
    fn from(constant: f64) -> Self {
        Self { constant, terms: Vec::new() }
    }
}

impl Mul<f64> for &Affine {
    type Output = Affine;

    fn mul(self, by: f64) -> Affine {
        let terms = self.terms.iter().map(|&(variable, factor)| (variable, factor * by));
        Affine { constant: self.constant * by, terms: terms.filter(|term| term.1 != 0.0).collect() }
    }
}

impl Add for &Affine {
    type Output = Affine;

    fn add(self, other: Self) -> Affine {
        Affine {
            constant: self.constant + other.constant,
            terms: [&self.terms[..], &other.terms].concat(),
        }
    }
}

impl Sub for &Affine {
    type Output = Affine;

    fn sub(self, other: Self) -> Affine {
        self + &(other * -1.0)
    }
}

#[derive(Debug, Default)]
pub(super) struct Program {
    costs: Vec<f64>,
    nonnegative: Vec<Affine>,
    /// Triples of expressions, in which the first must be at least the Euclidean norm of the other
    /// two.
    cones: Vec<Affine>,
}

impl Program {
    pub(super) fn variable(&mut self) -> Affine {
        self.costs.push(0.0);
        Affine { constant: 0.0, terms: vec![(self.costs.len() - 1, 1.0)] }
    }

    /// Adds `price` times `amount` to what is minimised.
    pub(super) fn charge(&mut self, amount: &Affine, price: f64) {
        amount.terms.iter().for_each(|&(variable, factor)| self.costs[variable] += price * factor);
    }

    /// Adds `price` times the greatest of `amounts`.
    pub(super) fn charge_greatest(&mut self, amounts: &[Affine], price: f64) {
        match amounts {
            [] => {}
            [only] => self.charge(only, price),
            _ => {
                let greatest = self.variable();
                amounts.iter().for_each(|amount| self.order(amount, &greatest));
                self.charge(&greatest, price);
            }
        }
    }

    /// Requires `lesser` to be at most `greater`.
    pub(super) fn order(&mut self, lesser: &Affine, greater: &Affine) {
        self.nonnegative.push(greater - lesser);
    }

    /// Requires `width` times `height` to be at least `area`.
    pub(super) fn cover(&mut self, width: &Affine, height: &Affine, area: f64) {
        self.cones.extend([width + height, width - height, (2.0 * area.sqrt()).into()]);
    }

    /// The value of each variable at the optimum.
    pub(super) fn solve(&self, stop: &Stop<'_>) -> Option<Vec<f64>> {
        let mut rows = Rows::default();
        for expression in self.nonnegative.iter().chain(&self.cones) {
            rows.push(expression.constant, expression.terms.iter().copied());
        }
        let mut cones = vec![NonnegativeConeT(self.nonnegative.len())];
        cones.resize(1 + self.cones.len() / 3, SecondOrderConeT(3));
        let settings = DefaultSettings {
            verbose: false,
            // The gap only affects the wirelength; overlaps stay within the default feasibility.
            tol_gap_rel: 1e-7,
            iterative_refinement_enable: false,
            ..DefaultSettings::default()
        };
        let solution = rows.solve(&self.costs, &cones, settings, stop)?;
        let solved = matches!(solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved);
        solved.then_some(solution.x)
    }
}
