//! Each mistake is found, alone, and what only looks like it is not.

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiBus;
use lv52xx_sim::PinState::{High, Low};
use lv52xx_sim::{Line, MODE_0, MODE_1, MODE_2, MODE_3, Model, Protocol, Sim};

use crate::analyser::Capture;
use crate::breadboard::{SCLK, SDEN, edges};
use crate::rig::{RATE_HZ, bits, decode, framed, i2c, run, spi, three_wire};

const CHIP: &str = "--chip lv52511mn";
const FRAME: &[u8] = &[0x80, 0x06, 0xC8, 0x55];

#[test]
fn no_acknowledge() {
    let frames: [(u8, &[u8]); 3] = [(0x41, &[6, 1]), (0x40, &[6, 2]), (0x41, &[6, 3])];
    let wires = i2c(400_000, &[(Model::Lv52511mn, 0)], &frames);
    let run = decode(&wires, CHIP);
    run.assert_problems(&["No acknowledge from address 41h"]);
    run.assert_says(&[
        "In frame 1 at 0.020000 ms, and 1 more like it",
        "020000 000000",
    ]);
    let bare = decode(&wires, "--frames");
    assert_eq!((&*bare.out, bare.code), ("82\n80 06 02\n82\n", Some(1)));
    assert!(bare.message.contains("shows problems; leave out --frames"));
}

#[test]
fn a_frame_to_an_address_where_no_chip_is_named() {
    let frame = [0x8A, 0x06, 0xC8];
    for wires in [
        bits(Protocol::TwoWire, &framed(&frame)),
        three_wire(&[&frame]),
    ] {
        let problem = "A frame goes to 45h, where --chip names no chip";
        decode(&wires, "--chip 40h=lv52511mn").assert_problems(&[problem]);
        for chips in ["", CHIP, "--chip 40h=lv52511mn,45h=lv52511mn"] {
            decode(&wires, chips).assert_problems(&[]);
        }
    }
    // On I²C, what acknowledges it is another device, so long as the named chip is written too.
    let chips = [(Model::Lv52511mn, 0), (Model::Lv52511mn, 5)];
    let wires = i2c(400_000, &chips, &[(0x45, &frame[1..]), (0x40, &frame[1..])]);
    decode(&wires, "--chip 40h=lv52511mn").assert_problems(&[]);
}

#[test]
fn a_frame_cut_short() {
    let short = "A frame is cut short after 2 bytes";
    decode(&three_wire(&[&FRAME[..2]]), "").assert_problems(&[short]);
    decode(&bits(Protocol::TwoWire, &framed(&FRAME[..2])), CHIP).assert_problems(&[short]);
    let on_i2c = i2c(400_000, &[(Model::Lv52511mn, 0)], &[(0x40, &[6])]);
    decode(&on_i2c, CHIP).assert_problems(&[short]);

    let mid_byte = "A frame is cut short 4 bits into a byte";
    let three_wire = bits(Protocol::ThreeWire, "[10000000 00000110 11001000 1010]");
    decode(&three_wire, CHIP).assert_problems(&[mid_byte]);
    let two_wire = format!("{} 1010 {}", framed(FRAME), framed(FRAME));
    decode(&bits(Protocol::TwoWire, &two_wire), CHIP).assert_problems(&[mid_byte]);
}

#[test]
fn a_blank_of_one() {
    let script = framed(&FRAME[..3]) + "01010100 1 00000001 0";
    let run = decode(&bits(Protocol::TwoWire, &script), CHIP);
    run.assert_problems(&["A BLANK of one drops the byte 54h"]);
    run.assert_says(&["c80000 000000"]);
}

#[test]
fn writes_that_the_datasheet_does_not_allow() {
    let check = |frame: &[u8], chip: &str, problem| {
        decode(&three_wire(&[frame]), chip).assert_problems(&[problem]);
    };
    check(
        &[0x80, 0x1D, 1, 2, 3],
        CHIP,
        "A write to the undocumented register 1Eh",
    );
    check(
        &[0x80, 0x00, 0x20],
        CHIP,
        "20h sets reserved bits of register 00h",
    );
    check(
        &[0x80, 0x00, 0xE0],
        "--chip lv5239ta",
        "E0h is a forbidden code for register 00h",
    );
    check(
        &[0x40, 0x06, 1],
        CHIP,
        "No such chip can have the address 20h",
    );
    check(
        &[0x81, 0x06, 1],
        CHIP,
        "The chip at 40h ignores an address byte with bit 0 set",
    );
    let gap = i2c(400_000, &[(Model::Lv5230bg, 0)], &[(0x77, &[0x0E, 1])]);
    decode(&gap, "--chip lv5230bg").assert_problems(&["A write to the undocumented register 0Eh"]);
}

#[test]
fn a_read() {
    let wires = i2c(400_000, &[(Model::Lv5230bg, 0)], &[]);
    wires.i2c(400_000).write_read(0x77, &[1], &mut [0]).unwrap();
    let problems = [
        "A repeated START parts the register",
        "The chip at 77h is read",
    ];
    decode(&wires, "--chip lv5230bg").assert_problems(&problems);
}

#[test]
fn too_fast_a_clock() {
    // At 6 MHz no single period is a whole sample short.
    for (hz, about) in [(6_000_000, "about 6"), (8_000_000, "about 8 MHz")] {
        let run = decode(&spi(hz, MODE_0, High, &[FRAME]), CHIP);
        run.assert_problems(&["The clock is too fast"]);
        run.assert_says(&[about, "the limit is 5 MHz"]);
    }
    let wires = i2c(1_000_000, &[(Model::Lv52511mn, 0)], &[(0x40, &[0x15, 1])]);
    decode(&wires, CHIP).assert_problems(&[]);
    let too_fast = "The clock is too fast: about 1 MHz, where the limit is 400 kHz";
    decode(&wires, "--chip lv5235v").assert_problems(&[too_fast]);
}

#[test]
fn data_that_changes_on_the_sampling_edge() {
    for (mode, is_wrong) in [
        (MODE_0, false),
        (MODE_1, true),
        (MODE_2, true),
        (MODE_3, false),
    ] {
        let wires = spi(1_000_000, mode, High, &[FRAME; 4]);
        let sampled = |(rate_hz, lag_ns)| Capture::delayed(&wires, rate_hz, [0, lag_ns, 0]).vcd(0);
        let ways = [
            (4_000_000, 0),
            (15_300_000, 20),
            (RATE_HZ, 5),
            (200_000_000, 20),
        ];
        for file in ways.map(sampled).into_iter().chain([wires.vcd()]) {
            let run = run(file, "--bus 3-wire");
            assert_eq!(run.says("sampling edge"), is_wrong, "{mode:?}: {}", run.out);
            assert_eq!(run.says("SPI mode 1 or 2"), is_wrong);
            assert_eq!(run.code, Some(is_wrong.into()), "{}", run.out);
        }
    }
}

#[test]
fn the_wrong_spi_mode_on_two_wire() {
    // A start, 80h, 06h and C8h, led by three more ones.
    let packed = [0xFF, 0xF4, 0x00, 0x19, 0x90];
    for (mode, problems) in [
        (MODE_3, &[][..]),
        (MODE_1, &["The data changes on the sampling edge"]),
    ] {
        let wires = Sim::new().wires(Protocol::TwoWire);
        wires.spi(4_000_000, mode).write(&packed).unwrap();
        let run = decode(&wires, CHIP);
        run.assert_problems(problems);
        run.assert_says(&["LEDR1 Duty = C8h"]);
    }
}

#[test]
fn an_sden_that_looks_active_low() {
    let wires = spi(1_000_000, MODE_0, Low, &[FRAME, FRAME]);
    decode(&wires, CHIP).assert_problems(&["SDEN looks active low"]);

    // The chips now hear the other device's traffic in place of their own.
    let mut shared = wires.spi(1_000_000, MODE_0);
    shared.byte_at(400_000, 0x80);
    shared.write(&FRAME[1..]).unwrap();
    decode(&wires, CHIP).assert_problems(&["SDEN looks active low"]);
}

#[test]
fn a_capture_that_a_chip_select_triggers_shows_it_active_low() {
    let mut capture = Capture::of(&spi(1_000_000, MODE_0, Low, &[&[0x9F; 4]]), RATE_HZ);
    let fall = edges(&capture, SDEN)[0];
    capture.samples = capture.samples[fall - 1..fall + 500].to_vec();
    run(capture.vcd(0), "--bus 3-wire").assert_problems(&["SDEN looks active low"]);
}

#[test]
fn another_device_may_use_the_clock_while_sden_is_low() {
    let wires = three_wire(&[FRAME]);
    wires.spi(10_000_000, MODE_1).write(&[0x55; 100]).unwrap();
    decode(&wires, CHIP).assert_problems(&[]);
}

#[test]
fn sden_keeps_close_to_its_own_clocks_where_no_frame_is_whole() {
    // Each further `]` is a pause. The capture begins within one frame, and ends within the next.
    let script = format!("[{} ]]]] 11110000 ]]]] [10000000 0000", "01".repeat(40));
    let mut capture = Capture::of(&bits(Protocol::ThreeWire, &script), RATE_HZ);
    let clock = edges(&capture, SCLK);
    capture.samples = capture.samples[clock[3]..clock[clock.len() - 1]].to_vec();
    run(capture.vcd(0), "--bus 3-wire").assert_problems(&[]);
}

#[test]
fn an_sden_that_falls_too_soon() {
    let wires = Sim::new().wires(Protocol::ThreeWire);
    let mut sden = wires.pin(Line::Sden, Low);
    sden.set_high().unwrap();
    wires.spi(1_000_000, MODE_0).write(FRAME).unwrap();
    sden.set_low().unwrap();
    let problem = "Too little time: SDEN's hold is 0 ns, under 200 ns";
    decode(&wires, CHIP).assert_problems(&[problem]);
}

#[test]
fn no_frame_at_all() {
    let check = |script: &str, arguments: &str, cause| {
        let capture = Capture::of(&bits(Protocol::ThreeWire, script), RATE_HZ);
        let run = run(capture.vcd(0), arguments);
        run.assert_problems(&["The capture holds no frame"]);
        run.assert_says(&[cause]);
    };
    check("[]", "--bus 2-wire", "SCLK never changes");
    check("000", "--bus 2-wire", "SDATA never changes");
    check(&framed(FRAME), "--bus 3-wire", "SDEN never changes");
    check(&framed(FRAME)[1..], "--bus 2-wire", "No start of nine ones");
    check(
        &framed(FRAME),
        "--bus 2-wire --sclk sdata --sdata sclk",
        "swapped",
    );
}
