//! Tests the network simplex against a linear programming solver, and by its own certificates.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus, ZeroConeT,
};

use super::*;
use crate::random::Rng;
use crate::stop::Stop;

/// Small numbers make many pivots degenerate. Loops, parallel arcs and closed arcs all occur.
fn random_network(rng: &mut Rng, nodes: usize, arcs: usize) -> Network {
    let mut network = Network::default();
    network.clear(nodes);
    for _ in 0..arcs {
        let (tail, head) = (rng.below(nodes), rng.below(nodes));
        let (capacity, least_cost) =
            if rng.below(4) == 0 { (UNLIMITED, -1) } else { (rng.below(6) as i64, -5) };
        network.add_arc(tail, head, capacity, least_cost + rng.below(12) as i64);
    }
    for _ in 0..nodes / 2 {
        let amount = rng.below(3) as i64;
        network.add_supply(rng.below(nodes), amount);
        network.add_supply(rng.below(nodes), -amount);
    }
    network
}

fn solve_as_linear_program(network: &Network) -> (SolverStatus, f64) {
    let (nodes, arcs) = (network.supplies.len(), network.arcs.len());
    let mut rows = vec![vec![0.0; arcs]; nodes];
    let mut limits: Vec<f64> = network.supplies.iter().map(|&supply| supply as f64).collect();
    for (index, (arc, &capacity)) in network.arcs.iter().zip(&network.capacities).enumerate() {
        rows[arc.tail as usize][index] += 1.0;
        rows[arc.head as usize][index] -= 1.0;
        for (sign, limit) in [(-1.0, 0), (1.0, capacity)] {
            if limit != UNLIMITED {
                rows.push((0..arcs).map(|other| sign * f64::from(other == index)).collect());
                limits.push(limit as f64);
            }
        }
    }
    let costs: Vec<f64> = network.arcs.iter().map(|arc| arc.cost as f64).collect();
    let cones = [ZeroConeT(nodes), NonnegativeConeT(rows.len() - nodes)];
    let settings = DefaultSettings { verbose: false, ..Default::default() };
    let (square, matrix) = (CscMatrix::zeros((arcs, arcs)), CscMatrix::from(&rows));
    let mut solver =
        DefaultSolver::new(&square, &costs, &matrix, &limits, &cones, settings).unwrap();
    solver.solve();
    (solver.solution.status, solver.solution.obj_val)
}

/// Checks that the flow is feasible and that the potentials prove it cheapest; gives its cost.
fn certified_cost(network: &Network) -> i64 {
    let mut left = network.supplies.clone();
    let mut total = 0;
    for (index, arc) in network.arcs.iter().enumerate() {
        let (tail, head, flow) = (arc.tail as usize, arc.head as usize, network.flow(index));
        let rise = network.potential(head) - network.potential(tail);
        assert!((0..=network.capacities[index]).contains(&flow));
        assert!(flow == network.capacities[index] || rise <= arc.cost);
        assert!(flow == 0 || rise >= arc.cost);
        left[tail] -= flow;
        left[head] += flow;
        total += flow * arc.cost;
    }
    assert!(left.iter().all(|&supply| supply == 0));
    total
}

#[test]
fn agrees_with_a_linear_programming_solver() {
    let mut rng = Rng::new(1);
    let mut seen = [0; 3];
    for round in 0..300 {
        let nodes = 2 + round % 14;
        let mut network = random_network(&mut rng, nodes, nodes * (2 + round % 5));
        let (status, optimum) = solve_as_linear_program(&network);
        match network.solve(&Stop::never()) {
            Ok(()) => {
                assert!((certified_cost(&network) as f64 - optimum).abs() < 1e-4, "{round}");
                seen[0] += 1;
            }
            Err(FlowError::Infeasible) => {
                assert_eq!(status, SolverStatus::PrimalInfeasible, "{round}");
                seen[1] += 1;
            }
            Err(error) => {
                assert_eq!(error, FlowError::Unbounded);
                assert_ne!(status, SolverStatus::Solved, "{round}");
                seen[2] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 3), "{seen:?}");
}

#[test]
fn a_large_network_is_certified_and_can_be_solved_again() {
    let mut rng = Rng::new(2);
    let mut network = random_network(&mut rng, 2000, 20_000);
    for arc in &mut network.arcs {
        arc.cost = arc.cost.abs() * 1000 + rng.below(1000) as i64;
    }
    let hub = network.add_node();
    for node in 0..hub {
        network.add_arc(node, hub, UNLIMITED, 50_000);
        network.add_arc(hub, node, UNLIMITED, 50_000);
    }
    network.solve(&Stop::never()).unwrap();
    let cost = certified_cost(&network);
    network.solve(&Stop::never()).unwrap();
    assert_eq!(certified_cost(&network), cost);
}

#[test]
fn unbalanced_supplies_and_huge_costs_are_refused() {
    let mut network = Network::default();
    network.clear(2);
    network.add_supply(0, 1);
    network.add_arc(0, 1, 5, 1);
    assert_eq!(network.solve(&Stop::never()), Err(FlowError::Infeasible));
    network.add_arc(1, 0, 5, i64::MIN);
    assert_eq!(network.solve(&Stop::never()), Err(FlowError::Overflow));
}

#[test]
fn improving_a_loaded_flow_ends_at_a_cheapest_one_with_the_same_balances() {
    let mut rng = Rng::new(3);
    for nodes in 2..40 {
        let mut network = random_network(&mut rng, nodes, 4 * nodes);
        network.supplies.fill(0);
        for index in 0..network.arcs.len() {
            network.capacities[index] = network.capacities[index].min(9);
            let flow = rng.below(network.capacities[index] as usize + 1) as i64;
            network.load(index, flow);
            network.add_supply(network.arcs[index].tail as usize, flow);
            network.add_supply(network.arcs[index].head as usize, -flow);
        }
        let tree: Vec<_> = (1..nodes).map(|node| network.add_arc(node, node / 2, 3, 1)).collect();
        network.improve(&tree).unwrap();
        certified_cost(&network);
    }
}
