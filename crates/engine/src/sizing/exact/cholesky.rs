//! Solves the interior-point method's linear systems by sparse L D Lᵀ factorisation.
//!
//! The matrix is symmetric and positive definite, and keeps its pattern throughout one sizing. So
//! the pattern is analysed once, in approximate minimum degree order to keep L sparse, and then
//! factored many times, column by column from the left.

use crate::stop::Stop;

const NONE: u32 = u32::MAX;
/// Adjacent columns with the same pattern are applied this many at a time, which saves most of the
/// scattered writes.
const PANEL: usize = 4;

/// Lists of items, one for each of `0..count`.
#[derive(Debug, Default)]
struct Lists<T> {
    first: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `entries` into their lists, keeping their order.
    fn fill(&mut self, count: usize, entries: impl Iterator<Item = (u32, T)> + Clone) {
        self.first.clear();
        self.first.resize(count + 2, 0);
        entries.clone().for_each(|(list, _)| self.first[list as usize + 2] += 1);
        (2..count + 2).for_each(|list| self.first[list] += self.first[list - 1]);
        self.items.resize(self.first[count + 1], T::default());
        entries.for_each(|(list, item)| {
            self.items[self.first[list as usize + 1]] = item;
            self.first[list as usize + 1] += 1;
        });
        self.first.pop();
    }

    #[inline]
    fn range(&self, list: usize) -> std::ops::Range<usize> {
        self.first[list]..self.first[list + 1]
    }

    #[inline]
    fn get(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

impl Lists<u32> {
    /// Every item with its list, as the entries of the transpose.
    fn transposed(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        (0..self.first.len() - 1)
            .flat_map(|list| self.get(list).iter().map(move |&item| (item, list as u32)))
    }
}

#[derive(Debug, Default)]
pub(super) struct Cholesky {
    /// The variable that is eliminated at each place.
    order: Vec<usize>,
    /// The matrix's entries off the diagonal, as two variables and a number.
    entries: Vec<[u32; 3]>,
    /// Those entries by column, as row and number.
    matrix: Lists<[u32; 2]>,
    /// The pattern of L below the diagonal, sorted, by column and by row.
    columns: Lists<u32>,
    rows: Lists<u32>,
    values: Vec<f64>,
    pivots: Vec<f64>,
    /// For each column, its first entry that has not yet been applied.
    cursors: Vec<usize>,
    work: Vec<f64>,
}

impl Cholesky {
    /// Prepares for a matrix of `size` variables with these entries off the diagonal, each given
    /// in one triangle. Repeated entries add up; those outside the matrix are ignored.
    pub(super) fn analyse(&mut self, size: usize, entries: impl Iterator<Item = [u32; 2]>) {
        self.entries.clear();
        let numbered = entries.enumerate().map(|(number, [a, b])| [a, b, number as u32]);
        self.entries.extend(numbered.filter(|&[a, b, _]| (a.max(b) as usize) < size));
        let places = self.choose_order(size);
        for [column, row, _] in &mut self.entries {
            let (a, b) = (places[*column as usize] as u32, places[*row as usize] as u32);
            (*column, *row) = (a.min(b), a.max(b));
        }
        self.matrix.fill(size, self.entries.iter().map(|&[column, row, n]| (column, [row, n])));
        // The pattern of L is not known yet, so `columns` can hold the matrix's rows for now.
        self.columns.fill(size, self.entries.iter().map(|&[column, row, _]| (row, column)));

        // A row of L has every column that the matrix's row reaches by going up the elimination
        // tree. For each column, `tree` holds its parent and the last row that reached it.
        let mut tree = vec![(NONE, NONE); size];
        self.rows.items.clear();
        self.rows.first.clear();
        self.rows.first.push(0);
        for row in 0..size as u32 {
            for &(mut column) in self.columns.get(row as usize) {
                while column != row && tree[column as usize].1 != row {
                    self.rows.items.push(column);
                    let parent = tree[column as usize].0.min(row);
                    tree[column as usize] = (parent, row);
                    column = parent;
                }
            }
            self.rows.first.push(self.rows.items.len());
        }
        // Transposing twice sorts both.
        self.columns.fill(size, self.rows.transposed());
        self.rows.fill(size, self.columns.transposed());
        self.values.resize(self.columns.items.len(), 0.0);
        self.pivots.resize(size, 0.0);
    }

    /// Sets the order, and gives each variable's place in it.
    fn choose_order(&mut self, size: usize) -> Vec<usize> {
        // The ordering crate wants the diagonal too.
        let diagonal = (0..size as u32).map(|variable| (variable, variable));
        self.rows.fill(size, self.entries.iter().map(|&[a, b, _]| (a, b)).chain(diagonal));
        let items: Vec<usize> = self.rows.items.iter().map(|&item| item as usize).collect();
        let (order, places, _) =
            amd::order(size, &self.rows.first, &items, &amd::Control::default())
                .expect("every entry lies inside the matrix");
        self.order = order;
        places
    }

    /// Factors the matrix with this diagonal and these values for the analysed entries. None if
    /// stopped.
    pub(super) fn factor(
        &mut self,
        diagonal: &[f64],
        entries: &[f64],
        stop: &Stop<'_>,
    ) -> Option<()> {
        let Self { columns, values, pivots, cursors, work, .. } = self;
        cursors.clone_from(&columns.first);
        work.clear();
        work.resize(pivots.len(), 0.0);
        for (column, &variable) in self.order.iter().enumerate() {
            work[column] = diagonal[variable];
            for &[row, number] in self.matrix.get(column) {
                work[row as usize] += entries[number as usize];
            }
            let mut earlier = self.rows.get(column);
            if stop.after(earlier.len() * columns.range(column).len()) {
                return None;
            }
            while let Some(&first) = earlier.first() {
                let first = first as usize;
                let rows = &columns.items[cursors[first]..columns.first[first + 1]];
                let nested = |next: usize| {
                    let previous = columns.get(next - 1);
                    previous[0] as usize == next && previous.len() == columns.range(next).len() + 1
                };
                let is_panel = first + PANEL <= column && (first + 1..first + PANEL).all(nested);
                let (cursors, pivots) = (&mut cursors[first..], &pivots[first..]);
                let applied = if is_panel {
                    apply::<PANEL>(work, rows, values, cursors, pivots)
                } else {
                    apply::<1>(work, rows, values, cursors, pivots)
                };
                earlier = &earlier[applied..];
            }
            // If rounding has cancelled the pivot, use a huge one, so that the step leaves this
            // variable alone.
            let pivot = std::mem::take(&mut work[column]);
            pivots[column] = if pivot > 1e-15 * diagonal[variable] { pivot } else { 1e100 };
            let inverse = 1.0 / pivots[column];
            for (value, &row) in values[columns.range(column)].iter_mut().zip(columns.get(column)) {
                *value = std::mem::take(&mut work[row as usize]) * inverse;
            }
        }
        Some(())
    }

    /// Replaces a right-hand side by the solution.
    pub(super) fn solve(&mut self, vector: &mut [f64]) {
        let work = &mut self.work[..];
        let column =
            |at: usize| self.columns.get(at).iter().zip(&self.values[self.columns.range(at)]);
        work.iter_mut().zip(&self.order).for_each(|(entry, &variable)| *entry = vector[variable]);
        for at in 0..work.len() {
            let known = work[at];
            column(at).for_each(|(&row, value)| work[row as usize] -= value * known);
        }
        for at in (0..work.len()).rev() {
            let later: f64 = column(at).map(|(&row, value)| value * work[row as usize]).sum();
            work[at] = work[at] / self.pivots[at] - later;
            vector[self.order[at]] = work[at];
        }
    }
}

/// Subtracts from `work` the share of the next `N` columns, which have `rows` left. Returns `N`.
#[inline]
fn apply<const N: usize>(
    work: &mut [f64],
    rows: &[u32],
    values: &[f64],
    cursors: &mut [usize],
    pivots: &[f64],
) -> usize {
    let columns: [&[f64]; N] = std::array::from_fn(|k| &values[cursors[k]..][..rows.len()]);
    let factors: [f64; N] = std::array::from_fn(|k| columns[k][0] * pivots[k]);
    let share = |at: usize| {
        (1..N).fold(factors[0] * columns[0][at], |sum, k| sum + factors[k] * columns[k][at])
    };
    let first = rows[0] as usize;
    if N > 1 && rows[rows.len() - 1] as usize - first + 1 == rows.len() {
        let dense = &mut work[first..][..rows.len()];
        (0..rows.len()).for_each(|at| dense[at] -= share(at));
    } else {
        rows.iter().enumerate().for_each(|(at, &row)| work[row as usize] -= share(at));
    }
    cursors[..N].iter_mut().for_each(|cursor| *cursor += 1);
    N
}
