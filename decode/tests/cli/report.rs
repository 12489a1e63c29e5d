//! What the report says of a capture that has no problem. The names are the datasheets'.

use embedded_hal::i2c::I2c;
use lv52xx_sim::{Model, Part, Protocol, Sim};

use crate::rig::{bits, decode, framed, i2c, three_wire};

#[test]
fn frames_come_first_then_the_light_then_the_problems() {
    let frames = framed(&[0x86, 0x00, 0x1F]) + &framed(&[0x86, 0x09, 0xFF, 0x80]);
    let expected = r#"Frames on 2-wire, where SCLK is "SCLK", SDATA is "SDATA"
  Frame 1 at 0.020250 ms: address 43h, LV52511MN, strap 3
      00h LEDR Current        = 1Fh
  Frame 2 at 0.038750 ms: address 43h, LV52511MN, strap 3
      09h LEDR2 Duty          = FFh
      0Ah LEDG2 Duty          = 80h

Light at the end, simulated from reset values at the start
  Address 43h, LV52511MN, strap 3
    000000 ff8000 000000 000000 000000 000000 000000 000000
    With the datasheet's resistor: red 25.8 mA, green 0.8 mA.

Problems
  None.
"#;
    let wires = bits(Protocol::TwoWire, &frames);
    let run = decode(&wires, "--chip lv52511mn");
    assert_eq!((run.out.as_str(), run.code), (expected, Some(0)));
    let bare = decode(&wires, "--frames");
    assert_eq!(bare.out + &bare.message, "86 00 1f\n86 09 ff 80\n");
}

#[test]
fn registers_have_their_datasheet_names() {
    let names = [
        (
            "lv5235v",
            0x80,
            "00h PWM, MAS|01h FOUT, FIN|04h BLED|06h B4ON–R3ON",
        ),
        (
            "lv5235v",
            0x80,
            "0Ch G6PON, G4PON, G2PON|0Dh B5PON, B3PON, B1PON|10h G6FD–G1FD",
        ),
        (
            "lv5235v",
            0x80,
            "14h B6CM–B1CM|15h R1PWM|1Fh G4PWM|26h B6PWM",
        ),
        (
            "lv5237ja",
            0x00,
            "00h PWM|02h G3OUT–G1OUT, GLED|04h R1PWM|0Ch B3PWM",
        ),
        (
            "lv5239ta",
            0x80,
            "00h PWM, RLED|02h BLED|03h R8OUT–R1OUT|06h R1PWM|1Dh B8PWM",
        ),
        (
            "lv52511mn",
            0x80,
            "02h LEDB Current|04h PWM SEL LEDG|1Dh LEDB8 Duty|26h Group7 Duty",
        ),
    ];
    for (chip, address, names) in names {
        let frame = |name: &str| [address, u8::from_str_radix(&name[..2], 16).unwrap(), 0];
        let frames: Vec<_> = names.split('|').map(frame).collect();
        let frames: Vec<&[u8]> = frames.iter().map(|frame| &frame[..]).collect();
        let run = decode(&three_wire(&frames), &format!("--chip {chip}"));
        names
            .split('|')
            .for_each(|name| run.assert_says(&[&format!("{name} = 00h")]));
        run.assert_problems(&[]);
    }
}

#[test]
fn mixed_chips_are_named_by_address() {
    let frames = [[0xC0, 0x04, 9], [0x82, 0x06, 8], [0x84, 0x06, 7]].map(|it| framed(&it));
    let wires = bits(Protocol::TwoWire, &frames.concat());
    let chips = "--chip lv52511mn --chip 60h=lv5237ja --chip 0x41=LV5239TA,45h=lv5239ta";
    let run = decode(&wires, chips);
    run.assert_says(&[
        "address 60h, LV5237JA, strap 64 04h R1PWM = 09h",
        "address 41h, LV5239TA, strap 1 06h R1PWM = 08h",
        "address 42h, LV52511MN, strap 2 06h LEDR1 Duty = 07h",
        "Address 45h, LV5239TA, strap 5 It took no write.",
    ]);
    run.assert_problems(&[]);
    decode(&wires, "--chip 60h=lv5237ja")
        .assert_problems(&["A frame goes to 41h", "A frame goes to 42h"]);
}

#[test]
fn the_matrix_writes_above_16h_are_evidence_and_no_problem() {
    let frames: [(u8, &[u8]); 3] = [
        (0x77, &[0x16, 0x3F, 0x11, 0x22]),
        (0x77, &[0xFE, 0x01, 0x02]),
        (0x77, &[0x18, 0x33]),
    ];
    let run = decode(
        &i2c(400_000, &[(Model::Lv5230bg, 0)], &frames),
        "--chip lv5230bg",
    );
    run.assert_says(&[
        "16h PWMDUTY7 = 3Fh 17h (above 16h) = 11h 18h (above 16h) = 22h",
        "Writes: 5. Registers: 4. The last value of each: 17h–18h: 11 33 FEh–FFh: 01 02",
        "which is a guess. STBY is 0",
        "MAXDUTY is 0",
    ]);
    run.assert_problems(&[]);
}

#[test]
fn a_fade_that_outlasts_the_capture_is_followed() {
    let frames = [
        [0x01, 0x01],
        [0x09, 0x01],
        [0x0F, 0x01],
        [0x15, 0xC8],
        [0x05, 0x01],
    ];
    let frames = frames.map(|[register, value]| [0x80, register, value]);
    let run = decode(
        &three_wire(&frames.each_ref().map(|it| &it[..])),
        "--chip lv5235v",
    );
    run.assert_says(&[
        "All outputs are dark. It is still changing, and after 10s more shows: c80000",
    ]);
    decode(&three_wire(&[&frames[3]]), "--chip lv5235v").assert_says(&["No xxON bit is set"]);
}

#[test]
#[cfg(unix)]
fn a_frame_that_never_ends_is_printed_as_it_comes() {
    use std::io::{Read, Write};
    use std::process::{Command, Stdio};

    let mut tool = Command::new(env!("CARGO_BIN_EXE_lv52xx-decode"));
    tool.args([
        "/dev/stdin",
        "--bus",
        "3-wire",
        "--chip",
        "lv52511mn",
        "--sample-rate",
        "1M",
    ]);
    let mut tool = tool
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (tool.stdin.take().unwrap(), tool.stdout.take().unwrap());
    let reader = std::thread::spawn(move || output.read(&mut [0]).unwrap());
    input
        .write_all(b"SCLK,SDATA,SDEN\n0,0,0\n0,1,1\n1,1,1\n")
        .unwrap();
    // A pipe holds little, so these writes go no faster than the tool reads.
    let zeros = "0,0,1\n1,0,1\n".repeat(1_000);
    let is_early =
        (0..200).any(|_| input.write_all(zeros.as_bytes()).is_ok() && reader.is_finished());
    drop(input);
    assert_eq!((is_early, reader.join().unwrap()), (true, 1));
    // The reader has gone, and yet the exit code tells of the undocumented registers.
    assert_eq!(tool.wait().unwrap().code(), Some(1));
}

#[test]
fn a_probe_and_another_device_on_i2c_are_no_problem() {
    let wires = Sim::new().wires(Protocol::I2c);
    wires.attach(Part::new(Model::Lv5235v, 0)).unwrap();
    wires.foreign_i2c(0x68, &[0x12, 0x34]).unwrap();
    let mut i2c = wires.i2c(400_000);
    i2c.write(0x40, &[0x00]).unwrap();
    i2c.write_read(0x68, &[0x0E], &mut [0; 2]).unwrap();
    let run = decode(&wires, "--chip lv5235v");
    run.assert_says(&["read of address 68h bytes 12 34", "No chip took a write."]);
    run.assert_problems(&[]);
}
