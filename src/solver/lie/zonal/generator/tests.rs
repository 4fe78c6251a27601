use super::*;
#[test]
fn sizes() {
    for place in 0..33 {
        let t = std::time::Instant::now();
        let term = GENERATOR.term(place);
        let bits = term.series.terms().map(|(_, q)| q.numer().abs().max(*q.denom()).ilog2() + 1).max();
        println!(
            "{:?} {} {bits:?} rows {} entries {} {:?} {:?}",
            PRODUCTS[place],
            term.series.terms().count(),
            term.table.rows.len(),
            term.table.entries.len(),
            term.table.degrees,
            t.elapsed()
        );
    }
}
