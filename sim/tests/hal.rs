//! The blocking handles: acknowledge, faults, sharing and replay.

mod common;

use common::Bench;
use embedded_hal::digital::{InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::i2c::{Error as _, ErrorKind, I2c as _, NoAcknowledgeSource};
use embedded_hal::{delay::DelayNs, spi::SpiBus};
use lv52xx_sim::Model::{Lv5235v, Lv5239ta, Lv52511mn};
use lv52xx_sim::PinState::{High, Low};
use lv52xx_sim::Protocol::{I2c, ThreeWire};
use lv52xx_sim::{AttachError, Error, Fault, Line, MODE_0, Part, Sim};

const NO_ANSWER: Result<(), Error> = Err(Error::NoAcknowledge(NoAcknowledgeSource::Address));

#[test]
fn i2c_acknowledges_a_write_to_a_powered_chip_only() {
    let bench = Bench::new(I2c, Lv5235v, 3);
    let mut i2c = bench.wires.i2c(400_000);
    assert_eq!(i2c.write(0x43, &[0x15, 1, 2]), Ok(()));
    let frame = &bench.wires.frames()[0];
    assert_eq!(
        (&frame.bytes[..], frame.clocks),
        (&[0x86, 0x15, 1, 2][..], 36)
    );
    assert_eq!(i2c.write(0x42, &[0x15, 3]), NO_ANSWER);
    assert_eq!(i2c.read(0x43, &mut [0]), NO_ANSWER);
    assert_eq!(i2c.write(0x86, &[0x15, 3]), Err(Error::BadAddress(0x86)));
    assert_eq!(bench.latched(), [(0x15, 1), (0x16, 2)]);

    bench.chip.power_off();
    bench.chip.preload(|_| 1);
    assert_eq!(i2c.write(0x43, &[0x15, 3]), NO_ANSWER);
    bench.chip.power_cycle();
    assert_eq!(bench.chip.registers(), [0; 0x27]);
    assert_eq!(i2c.write(0x43, &[]), Ok(()));
    assert_eq!(
        i2c.refuse_empty_writes().write(0x43, &[]),
        Err(Error::EmptyWrite)
    );
    assert_eq!(bench.problems(), []);
}

#[test]
fn a_chip_without_auto_increment_keeps_to_one_register() {
    let bench = Bench::with(I2c, Part::new(Lv5235v, 0).without_auto_increment());
    bench.write(&[0x15, 1, 2]);
    assert_eq!(bench.latched(), [(0x15, 1), (0x15, 2)]);
}

#[test]
fn a_power_cut_in_mid_frame_loses_the_rest_of_it() {
    let bench = Bench::new(ThreeWire, Lv5239ta, 0);
    bench.bits("[10000000 00000110 00000001");
    bench.chip.power_cycle();
    bench.bits("00000010]");
    assert_eq!(bench.chip.registers(), [0; 0x1E]);
}

#[test]
fn preloading_keeps_to_the_bits_that_exist() {
    let bench = Bench::new(ThreeWire, Lv5239ta, 0);
    bench.chip.preload(|register| 0xF8 | register);
    assert_eq!(bench.chip.registers()[..4], [0xE0, 0x01, 0x02, 0xFB]);
    assert!(bench.latched().is_empty() && bench.problems().is_empty());
}

#[test]
fn a_transfer_fails_before_during_or_after() {
    for (fault, latched) in [
        (Fault::BEFORE, 0),
        (Fault::after_bytes(3), 1),
        (Fault::AFTER, 2),
    ] {
        let bench = Bench::new(I2c, Lv52511mn, 0);
        bench
            .sim
            .fail_call(0, fault.i2c_kind(ErrorKind::ArbitrationLoss));
        let error = bench
            .wires
            .i2c(400_000)
            .write(0x40, &[6, 1, 2])
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::ArbitrationLoss);
        assert_eq!(bench.latched().len(), latched);
        assert_eq!(
            [Line::Sclk, Line::Sdata].map(|it| bench.wires.level(it)),
            [High; 2]
        );

        let bench = Bench::new(ThreeWire, Lv52511mn, 0);
        bench.sim.fail_call(0, fault);
        bench.bits("[");
        assert!(
            bench
                .wires
                .spi(1_000_000, MODE_0)
                .write(&[0x80, 6, 1, 2])
                .is_err()
        );
        assert_eq!(bench.latched().len(), latched);
    }
}

#[test]
fn faults_strike_the_chosen_calls_once() {
    let Bench { sim, wires, .. } = Bench::new(ThreeWire, Lv5239ta, 0);
    let mut sden = wires.pin(Line::Sden, Low);
    let mut spare = sim.spare_pin(Low);
    sim.fail_call(1, Fault::BEFORE);
    sim.fail_call(2, Fault::AFTER);
    sim.fail_call(9, Fault::BEFORE);
    sim.delay().delay_us(3);
    assert!(spare.set_high().is_ok());
    assert!(sden.set_high().is_err() && wires.level(Line::Sden) == Low);
    assert!(sden.set_high().is_err() && wires.level(Line::Sden) == High);
    assert_eq!(spare.is_set_high(), Ok(true));
    assert_eq!(
        (sim.hal_calls(), sim.cancel_faults(), sim.now_ns()),
        (4, 1, 3_000)
    );
}

#[test]
fn start_levels_are_not_edges() {
    let bench = Bench::new(ThreeWire, Lv5239ta, 0);
    for line in [Line::Sden, Line::Sdata, Line::Sclk] {
        assert_eq!(bench.wires.pin(line, High).is_high(), Ok(true));
    }
    assert_eq!(bench.wires.edges(), []);
    bench.step(0, Line::Sclk, false);
    bench.bits("10000000 00000110 00000001]");
    assert_eq!((bench.latched(), bench.problems()), (vec![(6, 1)], vec![]));
}

#[test]
fn a_foreign_i2c_device_shares_the_bus() {
    let bench = Bench::new(I2c, Lv5235v, 0);
    let sensor = bench.wires.foreign_i2c(0x18, &[0x12, 0x34]).unwrap();
    let mut i2c = bench.wires.i2c(400_000);
    let mut answer = [0; 3];
    i2c.write_read(0x18, &[0x05], &mut answer).unwrap();
    i2c.read(0x18, &mut []).unwrap();
    bench.write(&[0x15, 1]);
    assert_eq!(
        (answer, sensor.received()),
        ([0x12, 0x34, 0xFF], vec![vec![0x05]])
    );
    assert_eq!(
        (bench.latched(), bench.problems()),
        (vec![(0x15, 1)], vec![])
    );
    assert_eq!(
        bench.wires.foreign_i2c(0x80, &[]).unwrap_err(),
        AttachError::BadAddress
    );
    assert!(bench.wires.foreign_spi().is_err());
}

#[test]
fn fast_foreign_spi_traffic_passes_a_three_wire_chip_by() {
    let bench = Bench::new(ThreeWire, Lv5239ta, 0);
    let (flash, mut select) = bench.wires.foreign_spi().unwrap();
    select.set_low().unwrap();
    bench
        .wires
        .spi(40_000_000, MODE_0)
        .write(&[0x80, 7, 9])
        .unwrap();
    select.set_high().unwrap();
    bench.write(&[6, 1]);
    assert_eq!(flash.received(), [[0x80, 7, 9]]);
    assert_eq!((bench.latched(), bench.problems()), (vec![(6, 1)], vec![]));
    assert!(bench.wires.foreign_i2c(0x18, &[]).is_err());
}

#[test]
fn traces_replay_at_their_own_times() {
    let bench = Bench::new(ThreeWire, Lv5239ta, 0);
    let mut spi = bench.wires.spi(1_000_000, MODE_0);
    bench.wires.set_level_at(5_000, Line::Sden, High);
    for (time, byte) in [(10_000, 0x80), (20_000, 6), (30_000, 1)] {
        spi.byte_at(time, byte);
    }
    assert_eq!(
        (bench.chip.writes()[0].time_ns, bench.sim.hal_calls()),
        (37_500, 0)
    );

    let bench = Bench::new(I2c, Lv52511mn, 0);
    let mut i2c = bench.wires.i2c(400_000);
    i2c.start_at(7_000);
    assert!([0x80, 6, 1].into_iter().all(|byte| i2c.byte_at(0, byte)));
    i2c.stop_at(200_000);
    let frame = &bench.wires.frames()[0];
    assert_eq!((frame.start_ns, frame.end_ns), (7_000, 202_500));
    assert_eq!(bench.latched(), [(6, 1)]);
}

#[test]
fn handles_work_from_another_thread() {
    let sim = Sim::new();
    let mut delay = sim.delay();
    std::thread::spawn(move || delay.delay_ms(5))
        .join()
        .unwrap();
    assert_eq!(sim.now_ns(), 5_000_000);
}
