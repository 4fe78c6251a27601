use oblate::reference::*;
use oblate::solver::*;
#[test]
fn zprobe() {
    for f in crate::support::zonal() {
        let (b, s) = (f.body(), f.start());
        let t = Trajectory::zonal_problem(&b, &s, &f.times_s, Method::Taylor).unwrap();
        let e = f.precise_errors(
            "zonal-problem",
            &f.times_s.iter().map(|&x| t.precise_state_at(x).unwrap()).collect::<Vec<_>>(),
        );
        let d = Trajectory::zonal_problem(&b, &s, &f.times_s, Method::Dop853 { tolerance: 1e-15 }).unwrap();
        print!(
            "{} {:.1e} {:.1e}",
            f.name,
            e[0] / f.largest(0),
            f.errors("zonal-problem", &d.states_at(&f.times_s).unwrap())[0] / f.largest(0)
        );
        for m in &Model::built_in()[2..] {
            let e =
                1e3 * f.errors("zonal-problem", &m.start(&b, &s).unwrap().states_at(&f.times_s).unwrap())[0];
            print!(" | {e:.3e} {:.3}", e / f.max_position_error_m[m.name()]);
        }
        println!();
    }
}
