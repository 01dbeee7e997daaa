//! The one way into Clarabel, the conic solver. A program is given as affine expressions, each of
//! which must lie in a cone, and this turns them into the solver's sparse matrix.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolution, DefaultSolver, SupportedConeT};

use crate::stop::Stop;

/// Affine expressions b − A x, in the form that Clarabel takes.
#[derive(Default)]
pub(crate) struct Rows {
    rows: Vec<usize>,
    columns: Vec<usize>,
    values: Vec<f64>,
    constants: Vec<f64>,
}

impl Rows {
    /// Adds a constant plus multiples of variables, and gives the number of that row.
    pub(crate) fn push(
        &mut self,
        constant: f64,
        terms: impl IntoIterator<Item = (usize, f64)>,
    ) -> usize {
        for (column, value) in terms {
            self.rows.push(self.constants.len());
            self.columns.push(column);
            self.values.push(-value);
        }
        self.constants.push(constant);
        self.constants.len() - 1
    }

    /// Minimises the sum of the variables times their `costs`, with the rows in `cones` in their
    /// order. Gives none if Clarabel refuses the data.
    pub(crate) fn solve(
        self,
        costs: &[f64],
        cones: &[SupportedConeT<f64>],
        settings: DefaultSettings<f64>,
        stop: &Stop<'_>,
    ) -> Option<DefaultSolution<f64>> {
        let (Self { rows, columns, values, constants }, count) = (self, costs.len());
        let matrix = CscMatrix::new_from_triplets(constants.len(), count, rows, columns, values);
        let square = CscMatrix::zeros((count, count));
        let mut solver =
            DefaultSolver::new(&square, costs, &matrix, &constants, cones, settings).ok()?;
        stop.solve(&mut solver);
        Some(solver.solution)
    }
}
