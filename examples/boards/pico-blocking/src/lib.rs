//! What the examples share: the Pico's start-up, its bus settings, a delay fine enough for
//! bit-banging, and a picture.
#![no_std]

mod i2c;

use embedded_hal::delay::DelayNs;
use embedded_hal::spi::MODE_3;
pub use i2c::{CheckedI2c, led_i2c};
use panic_halt as _;
use rp2040_hal::fugit::HertzU32;
use rp2040_hal::gpio::bank0::{Gpio0, Gpio1};
use rp2040_hal::gpio::{FunctionNull, FunctionUart, Pin, Pins, PullDown};
use rp2040_hal::spi::{Enabled, SpiDevice, ValidSpiPinout};
use rp2040_hal::uart::{self, UartConfig, UartPeripheral};
use rp2040_hal::{Sio, Spi, Timer, Watchdog, clocks, pac};

#[unsafe(link_section = ".boot2")]
#[used]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

const CRYSTAL_HZ: u32 = 12_000_000;
/// What `init_clocks_and_plls` gives the core and the peripherals.
pub const SYSTEM_CLOCK: HertzU32 = HertzU32::MHz(125);

/// The parts of a running Pico that the examples use.
pub struct Pico {
    pub pins: Pins,
    pub timer: Timer,
    pub resets: pac::RESETS,
    pub i2c0: pac::I2C0,
    pub spi0: pac::SPI0,
    pub spi1: pac::SPI1,
    pub uart0: pac::UART0,
}

impl Pico {
    pub fn start() -> Self {
        let mut pac = pac::Peripherals::take().unwrap();
        let clocks = clocks::init_clocks_and_plls(
            CRYSTAL_HZ,
            pac.XOSC,
            pac.CLOCKS,
            pac.PLL_SYS,
            pac.PLL_USB,
            &mut pac.RESETS,
            &mut Watchdog::new(pac.WATCHDOG),
        )
        .unwrap();
        let bank = Sio::new(pac.SIO).gpio_bank0;
        let pins = Pins::new(pac.IO_BANK0, pac.PADS_BANK0, bank, &mut pac.RESETS);
        let mut timer = Timer::new(pac.TIMER, &mut pac.RESETS, &clocks);
        // The LED drivers need this long between power-on and their first frame.
        timer.delay_us(100);
        Self {
            pins,
            timer,
            resets: pac.RESETS,
            i2c0: pac.I2C0,
            spi0: pac.SPI0,
            spi1: pac.SPI1,
            uart0: pac.UART0,
        }
    }
}

type Unused<I> = Pin<I, FunctionNull, PullDown>;
type UartPin<I> = Pin<I, FunctionUart, PullDown>;
pub type Terminal = UartPeripheral<uart::Enabled, pac::UART0, (UartPin<Gpio0>, UartPin<Gpio1>)>;

/// Sets UART0 up for a serial terminal at 115200 baud.
pub fn terminal(
    device: pac::UART0,
    tx: Unused<Gpio0>,
    rx: Unused<Gpio1>,
    resets: &mut pac::RESETS,
) -> Terminal {
    UartPeripheral::new(device, (tx.into_function(), rx.into_function()), resets)
        .enable(UartConfig::default(), SYSTEM_CLOCK)
        .unwrap()
}

/// Sets an SPI up for the 3-wire or the 2-wire bus.
pub fn led_spi<D: SpiDevice, P: ValidSpiPinout<D>>(
    device: D,
    data_and_clock: P,
    resets: &mut pac::RESETS,
) -> Spi<Enabled, D, P> {
    // The divider makes 4.81 MHz of this. Mode 0 works too, but pauses after each byte on an RP2040.
    Spi::new(device, data_and_clock).init(resets, SYSTEM_CLOCK, HertzU32::MHz(5), MODE_3)
}

/// Waits by counting cycles. The HAL's timer counts whole microseconds, and half a clock period
/// is a tenth of one.
pub struct CycleDelay;

impl DelayNs for CycleDelay {
    #[inline]
    fn delay_ns(&mut self, ns: u32) {
        // A turn takes three cycles, 24 ns. The core has no divider, so round up with shifts.
        let turns = ns / 32 + ns / 64 + 2;
        // SAFETY: the loop touches only its own register and the flags.
        unsafe {
            core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) turns => _, options(nomem, nostack));
        }
    }
}

/// Endless colours that move on by one LED with each frame, changing every channel.
pub fn stripes(frame: u8) -> impl Iterator<Item = [u8; 3]> {
    (0..=u8::MAX).cycle().map(move |led| {
        let red = led.wrapping_add(frame);
        [red, red.wrapping_add(85), red.wrapping_add(170)]
    })
}
