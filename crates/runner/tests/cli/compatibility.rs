//! What a release stored or offered keeps working. Never renew the fixtures; only add to them.

use crate::lab::{Lab, Reply, Row};

/// A copy of `fixtures/format-1`: `study.toml`, its circuits, and the `results` that it gave.
fn format_1() -> Lab {
    Lab::of_fixtures(&["format-1"])
}

/// Later versions may add columns, and nothing else.
#[track_caller]
fn assert_kept(stored: &Row, now: &Row) {
    for (column, value) in stored {
        assert_eq!(now.get(column), Some(value), "`{column}` of cell {}", stored["cell"]);
    }
}

#[test]
fn the_records_give_every_stored_row_again() {
    let lab = format_1();
    lab.expect(1, "merge results --out new").logs("0 cells are missing");
    let (stored, now) = (lab.rows("results"), lab.rows("new"));
    assert_eq!(stored.len(), now.len());
    stored.iter().zip(&now).for_each(|(stored, now)| assert_kept(stored, now));
    for status in ["ok", "infeasible", "failed"] {
        assert!(stored.iter().any(|row| row["status"] == status), "{status}");
    }
    lab.expect(0, "compare results new");
}

#[test]
fn the_experiment_still_means_the_stored_cells() {
    let lab = format_1();
    let stored = lab.rows("results");
    let verified = stored.iter().filter(|row| row["status"] == "ok").count();
    lab.expect(1, "run study.toml --out results --reuse").logs(&format!("{verified} kept"));
    let now = lab.rows("results");
    assert_eq!(stored.len(), now.len());
    for (mut stored, now) in stored.into_iter().zip(now) {
        stored.remove("reused");
        // A failure is tried again, by this build.
        if stored["status"] != "ok" {
            stored.retain(|column, _| {
                !["build", "cpu_s", "log", "peak_memory_bytes", "reason"].contains(&column.as_str())
            });
        }
        assert_kept(&stored, &now);
    }
}

#[test]
fn the_folder_is_reported_with_its_floorplans_and_published_figures() {
    let lab = format_1();
    let reply = lab.expect(0, "report results --published published.toml");
    assert!(!reply.log.contains("warning"), "{}", reply.log);
    assert!(reply.out.contains("Example (published)"), "{}", reply.out);
    let page = lab.read("results/report/index.html");
    for block in ["hard", "soft", "listed", "ell"] {
        assert!(page.contains(&format!(">{block}</text>")), "`{block}` is not drawn");
    }
}

#[test]
fn each_stored_placement_has_its_stored_figures_and_its_row_runs_again() {
    let lab = format_1();
    for row in lab.rows("results").iter().filter(|row| row["status"] == "ok") {
        let mut verify = format!("verify {}.toml results/{}", row["benchmark"], row["placement"]);
        for name in [
            "pads",
            "pins",
            "rotation",
            "soft",
            "whitespace",
            "outline",
            "outline_aspect",
            "max_aspect",
        ] {
            if !row[name].is_empty() {
                verify += &format!(" --{} {}", name.replace('_', "-"), row[name]);
            }
        }
        let figures = lab.figures(&verify);
        for name in ["area", "hpwl"] {
            assert_eq!(figures[name].as_f64(), row[name].parse().ok(), "{verify}");
        }
        // A later search may find another floorplan, so the exit status is free.
        let again = Reply::to(&mut lab.command(&format!("replay results {} --json", row["cell"])));
        assert!(again.out.contains(r#""status":"ok""#), "{}", again.log);
    }
}

#[test]
fn a_later_format_is_refused() {
    let lab = format_1();
    lab.edit("results/manifest.json", "\"format\": 1", "\"format\": 99");
    lab.expect(2, "report results").logs("it has format 99");
}
