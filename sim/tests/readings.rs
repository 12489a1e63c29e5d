//! Which readings a part may have. What each does to real drivers is tested with those drivers.

mod common;

use common::{Bench, lv5230bg};
use lv52xx_sim::{AttachError, Model, Part, PinState, Protocol, Reading, Sim};

const MODELS: [Model; 5] = [
    Model::Lv5235v,
    Model::Lv5237ja,
    Model::Lv5239ta,
    Model::Lv52511mn,
    Model::Lv5230bg,
];
const PROTOCOLS: [Protocol; 3] = [Protocol::I2c, Protocol::ThreeWire, Protocol::TwoWire];

fn attach(protocol: Protocol, part: Part) -> Result<(), AttachError> {
    Sim::new().wires(protocol).attach(part).map(drop)
}

#[test]
fn a_reading_is_taken_exactly_where_it_concerns_the_chip() {
    for &reading in Reading::ALL {
        let mut takers = 0;
        for (model, protocol) in MODELS.iter().flat_map(|&it| PROTOCOLS.map(|bus| (it, bus))) {
            let is_taken = attach(protocol, Part::new(model, 0).reading(reading)).is_ok();
            assert_eq!(is_taken, reading.concerns(model, protocol), "{reading:?}");
            takers += u32::from(is_taken);
        }
        assert!(takers > 0, "{reading:?}");
    }
}

#[test]
fn a_misplaced_reading_is_named() {
    let part = Part::new(Model::Lv52511mn, 0).reading(Reading::FadeTakes256Steps);
    let option = "FadeTakes256Steps";
    assert_eq!(
        attach(Protocol::I2c, part),
        Err(AttachError::NoSuchOption { option })
    );
}

#[test]
fn only_the_two_documented_pairs_contradict() {
    let mut messages = Vec::new();
    for (at, &first) in Reading::ALL.iter().enumerate() {
        for &second in &Reading::ALL[at..] {
            for model in [Model::Lv5235v, Model::Lv52511mn] {
                let part = Part::new(model, 0).reading(second).reading(first);
                if let Err(error @ AttachError::Contradiction { .. }) = attach(Protocol::I2c, part)
                {
                    messages.push(error.to_string());
                }
            }
        }
    }
    assert_eq!(
        messages,
        [
            "the readings `FadeRateIsReadAtEachStep` and `FadeRateIsReadAtStart` contradict each other",
            "the readings `FadeBitGivesDirection` and `FadeBitStartsFade` contradict each other",
        ]
    );
}

#[test]
fn the_short_forms_are_readings() {
    let part = lv5230bg();
    for (short, reading) in [
        (part.without_auto_increment(), Reading::NoAutoIncrement),
        (part.self_clearing_go(), Reading::StartBitsClearThemselves),
        (part.endless_scroll(), Reading::ZeroCountScrollsForever),
        (
            part.dark_before_palette_fade_in(),
            Reading::PaletteFadeInWaitsDark,
        ),
    ] {
        assert_ne!(short, part);
        assert_eq!(short, part.reading(reading));
        assert_eq!(short, short.reading(reading));
    }
}

#[test]
fn a_slow_reset_darkens_after_1_ms_or_with_the_supply() {
    for loses_power in [false, true] {
        let part = Part::new(Model::Lv52511mn, 0).reading(Reading::ResetTakes1Ms);
        let bench = Bench::with(Protocol::I2c, part);
        bench.write(&[0x06, 200]);
        let start_ns = bench.sim.now_ns();
        let _pin = bench.chip.reset_pin(PinState::Low);
        if loses_power {
            bench.chip.power_off();
        }
        bench.wait_ms(5);
        let last = *bench.chip.history().last().unwrap();
        let after_ns = if loses_power { 0 } else { 1_000_000 };
        assert_eq!((last.to.duty(), last.time_ns - start_ns), (0, after_ns));
    }
}

/// `history` plays the log again step by step, whereas `outputs` leaps from write to write.
#[test]
fn history_and_outputs_agree_under_any_mix_of_readings() {
    let mut state = 1_u32;
    let mut random = |below: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 16) % below
    };
    let mut mixes = 0;
    for model in [Model::Lv5235v, Model::Lv52511mn, Model::Lv5230bg].repeat(12) {
        let readings = Reading::ALL.iter().copied().filter(|&it| {
            it.concerns(model, Protocol::I2c) && it != Reading::ResetIsActiveHigh && random(3) == 0
        });
        let part = readings.fold(Part::new(model, 0), Part::reading);
        if attach(Protocol::I2c, part).is_err() {
            continue;
        }
        mixes += 1;
        let bench = Bench::with(Protocol::I2c, part);
        for _ in 0..120 {
            bench.write(&[random(0x27) as u8, random(256) as u8]);
            bench.wait_ms(random(3).into());
        }
        let mut replayed = vec![Default::default(); bench.chip.outputs().len()];
        for change in bench.chip.history() {
            replayed[change.index] = change.to;
        }
        assert_eq!(replayed, bench.chip.outputs(), "{part:?}");
    }
    assert!(mixes >= 30);
}
