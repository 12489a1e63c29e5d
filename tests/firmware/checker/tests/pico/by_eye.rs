//! The check by eye, in which the emulator's user goes through every step of every chip.

use anyhow::{Context, Result, ensure};
use lv52xx_checker::trace::{BUSY_PIN, Event, Trace};
use lv52xx_sim::Model::{Lv5230bg, Lv5235v, Lv5237ja, Lv5239ta, Lv52511mn};
use lv52xx_sim::Protocol::{I2c, ThreeWire, TwoWire};

use crate::eye::Sight;
use crate::replay::Wiring;
use crate::run;

/// The part of `trace` from each offer of a chip to the next. Every part has all the edges but
/// those of the Pico's LED, so that each line is at the right level.
fn parts(trace: &Trace) -> Vec<Trace> {
    let is_uart = |(_, event): &&(u64, Event)| matches!(event, Event::Uart(_));
    let times = Vec::from_iter(trace.0.iter().filter(is_uart).map(|(nanos, _)| *nanos));
    let offers = Vec::from_iter(
        trace
            .text()
            .match_indices("Check an ")
            .map(|(at, _)| times[at]),
    );
    let part = |pair: &[u64]| {
        let belongs = |(nanos, event): &&(u64, Event)| match event {
            Event::Pin { pin, .. } if *pin != BUSY_PIN => true,
            _ => (pair[0]..pair[1]).contains(nanos),
        };
        Trace(trace.0.iter().filter(belongs).cloned().collect())
    };
    offers.windows(2).map(part).collect()
}

#[test]
fn every_step_shows_the_first_answer_that_it_prints() -> Result<()> {
    let rows = [
        (Lv5235v, I2c),
        (Lv5237ja, TwoWire),
        (Lv5239ta, ThreeWire),
        (Lv52511mn, TwoWire),
        (Lv52511mn, I2c),
        (Lv5230bg, I2c),
    ];
    let parts = parts(&run("by_eye", 310_000)?);
    ensure!(parts.len() == rows.len(), "{} checks ended", parts.len());
    for ((model, protocol), trace) in rows.into_iter().zip(parts) {
        let text = trace.text();
        ensure!(text.starts_with(&format!("Check an {model} ")), "{text}");
        let answers = text
            .lines()
            .filter_map(|line| line.strip_prefix("  a) It ")?.strip_suffix('.'));
        let answers = Vec::from_iter(answers);
        ensure!(
            text.contains(&format!("That was all {} steps", answers.len())),
            "{text}"
        );

        let mut wiring = Wiring::of("by_eye", model, protocol)?.only(model);
        wiring.tries = (model == Lv5237ja).then_some(80);
        let replayed = wiring.replay(&trace, answers.len(), |after| {
            let (chip, answer) = (&after.chips[0], answers[after.frame]);
            let sight = Sight::of(&chip.history());
            ensure!(
                sight.is(answer),
                "it {sight}, where it says that it {answer}"
            );
            ensure!(chip.duties().iter().all(|&duty| duty == 0), "it stays lit");
            Ok(())
        });
        replayed.with_context(|| model.to_string())?;
    }
    Ok(())
}
