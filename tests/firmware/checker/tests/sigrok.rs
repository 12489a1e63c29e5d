//! sigrok's own decoders read the simulator's waveforms of the drivers. The expected frames are
//! from the datasheets.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use embedded_hal_bus::spi::ExclusiveDevice;
use lv52xx::bus::protocol::Speaks;
use lv52xx::bus::{
    BlockingBus, I2cBus, Sden, ThreeWireGpio, ThreeWireSpi, TwoWireGpio, TwoWireSpi,
};
use lv52xx::lv52511mn::{Address, Channel, Led, Lv52511mn, Model};
use lv52xx_checker::output_of;
use lv52xx_sim::{self as sim, Line, MODE_0, MODE_3, Part, PinState, Protocol, Sim, Wires};

const THREE_WIRE: &str = "spi:clk=SCLK:mosi=SDATA:cs=SDEN:cs_polarity=active-high";

/// Straps 3 are the address byte 86h. LED 2's duties start at 09h, and B8's is 1Dh.
const THREE_WIRE_FRAMES: [&str; 2] = ["86 09 12 A5 FF", "86 1D 80"];
/// The start's last eight ones and its BLANK, then the same bytes, each followed by a BLANK.
const TWO_WIRE_FRAMES: [&str; 2] = ["1FE 10C 12 24 14A 1FE", "1FE 10C 3A 100"];

struct Board {
    sim: Sim,
    wires: Wires,
}

impl Board {
    fn new(protocol: Protocol) -> Result<Self> {
        let sim = Sim::new();
        let wires = sim.wires(protocol);
        wires.attach(Part::new(sim::Model::Lv52511mn, 3))?;
        Ok(Self { sim, wires })
    }

    fn pin(&self, line: Line) -> sim::Pin {
        self.wires.pin(line, PinState::Low)
    }

    /// The waveform of a flush that changes LED 2 and channel B8.
    fn update<B: BlockingBus<Error: Send + Sync + 'static>>(&self, bus: B) -> Result<String>
    where
        Model: Speaks<B::Protocol>,
    {
        let mut leds = Lv52511mn::new(bus, Address::new(3)?);
        leds.flush()?;
        self.sim.clear_logs();
        leds.set_color(Led::L2, [0x12, 0xA5, 0xFF]);
        leds.set_duty(Channel::B8, 0x80);
        leds.flush()?;
        Ok(self.wires.vcd())
    }
}

fn decode(name: &str, vcd: &str, decoder: &str, annotations: &str) -> Result<Vec<String>> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.vcd"));
    fs::write(&path, vcd)?;
    let options = ["-I", "vcd", "-P", decoder, "-A", annotations, "-i"];
    let output = output_of(Command::new("sigrok-cli").args(options).arg(path))?;
    let lines = output.lines().filter_map(|line| line.split_once(": "));
    Ok(lines.map(|(_, text)| text.to_owned()).collect())
}

/// Decodes the two frames as nine-bit words. A start has ten bits, which would put sigrok out of
/// step, so this adds a select that hides the padding and the first bit of each start.
fn decode_two_wire(name: &str, vcd: &str, padding: usize) -> Result<Vec<String>> {
    let hidden = |clock: usize| clock <= padding || [55, 92].contains(&(clock - padding));
    let signal = |name: &str| {
        let declaration = vcd
            .lines()
            .find(|line| line.contains(name))
            .expect("a declaration");
        declaration.split(' ').nth(3).expect("an identifier")
    };
    let (sclk, sden) = (signal(" SCLK "), signal(" SDEN "));
    let mut framed = String::new();
    let mut clocks = 0;
    for line in vcd.lines() {
        framed += &format!("{line}\n");
        if line == format!("1{sclk}") {
            clocks += 1;
        } else if line == format!("0{sclk}") {
            framed += &format!("{}{sden}\n", u8::from(!hidden(clocks)));
        }
    }
    decode(
        name,
        &framed,
        &format!("{THREE_WIRE}:wordsize=9"),
        "spi=mosi-transfer",
    )
}

#[test]
fn i2c() -> Result<()> {
    let board = Board::new(Protocol::I2c)?;
    let vcd = board.update(I2cBus::new(board.wires.i2c(400_000)))?;
    let annotations = "i2c=start:repeat-start:stop:ack:nack:address-write:data-write";
    let decoded = decode("i2c", &vcd, "i2c:scl=SCL:sda=SDA", annotations)?.join(", ");
    assert_eq!(
        decoded,
        "Start, Write, Address write: 43, ACK, Data write: 09, ACK, \
         Data write: 12, ACK, Data write: A5, ACK, Data write: FF, ACK, Stop, \
         Start, Write, Address write: 43, ACK, Data write: 1D, ACK, Data write: 80, ACK, Stop"
    );
    Ok(())
}

#[test]
fn three_wire_on_spi_in_both_modes() -> Result<()> {
    for (mode, options) in [(MODE_0, "cpol=0:cpha=0"), (MODE_3, "cpol=1:cpha=1")] {
        let board = Board::new(Protocol::ThreeWire)?;
        let sden = Sden::new(board.pin(Line::Sden), board.sim.delay());
        let spi = ExclusiveDevice::new(board.wires.spi(5_000_000, mode), sden, board.sim.delay())?;
        let vcd = board.update(ThreeWireSpi::new(spi))?;
        let decoder = format!("{THREE_WIRE}:{options}");
        assert_eq!(
            decode("three_wire_spi", &vcd, &decoder, "spi=mosi-transfer")?,
            THREE_WIRE_FRAMES
        );
    }
    Ok(())
}

#[test]
fn three_wire_on_gpio() -> Result<()> {
    let board = Board::new(Protocol::ThreeWire)?;
    let [sclk, sdata, sden] = [Line::Sclk, Line::Sdata, Line::Sden].map(|line| board.pin(line));
    let vcd = board.update(ThreeWireGpio::new(sclk, sdata, sden, board.sim.delay()))?;
    assert_eq!(
        decode("three_wire_gpio", &vcd, THREE_WIRE, "spi=mosi-transfer")?,
        THREE_WIRE_FRAMES
    );
    Ok(())
}

#[test]
fn two_wire_on_gpio() -> Result<()> {
    let board = Board::new(Protocol::TwoWire)?;
    let [sclk, sdata] = [Line::Sclk, Line::Sdata].map(|line| board.pin(line));
    let vcd = board.update(TwoWireGpio::new(sclk, sdata, board.sim.delay()))?;
    assert_eq!(decode_two_wire("two_wire_gpio", &vcd, 0)?, TWO_WIRE_FRAMES);
    Ok(())
}

#[test]
fn two_wire_on_spi() -> Result<()> {
    let board = Board::new(Protocol::TwoWire)?;
    let vcd = board.update(TwoWireSpi::new(board.wires.spi(5_000_000, MODE_0)))?;
    // The 92 bits are padded to 12 bytes with leading ones.
    assert_eq!(decode_two_wire("two_wire_spi", &vcd, 4)?, TWO_WIRE_FRAMES);
    Ok(())
}
