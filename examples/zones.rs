//! Three embassy tasks each own a zone of one chain, and a fourth flushes it, on simulated chips.
//!
//! Setters do no I/O, so a zone's task holds the lock for a moment and never touches the bus. One
//! flush then sends what all of them changed, and skips the chips that none did.
//!
//! ```sh
//! cargo run --example zones --features async
//! ```

mod terminal;

use std::ops::Range;
use std::time::Duration;

use embassy_executor::Executor;
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::{mutex::Mutex, signal::Signal};
use embedded_hal_async::delay::DelayNs;
use lv52xx::bus::TwoWireSpi;
use lv52xx::lv52511mn::Lv52511mn;
use lv52xx::{Chain, Leds, Microamps, Ohms};
use lv52xx_sim::{Delay, MODE_0, Model, Part, Protocol, Sim, Spi, Style, Wall};
use terminal::Terminal;

const CHIPS: usize = 6;
const RESISTOR: Ohms = Ohms(27_000);

/// The tasks share one executor, so the lock needs no critical section.
struct Shared {
    /// An async mutex, because a flush holds it while it waits for the bus.
    chain: Mutex<NoopRawMutex, Chain<TwoWireSpi<Spi>, [Lv52511mn; CHIPS]>>,
    changed: Signal<NoopRawMutex, ()>,
}

/// A run of LEDs that only its owner sets.
struct Zone {
    shared: &'static Shared,
    leds: Range<usize>,
}

impl Zone {
    /// Sets the whole zone under one lock, so that no flush shows half of it.
    async fn paint(&mut self, color: impl Fn(usize) -> [u8; 3]) {
        let mut chain = self.shared.chain.lock().await;
        for (place, led) in self.leds.clone().enumerate() {
            chain.set_led(led, color(place)).expect("a zone's LED");
        }
        self.shared.changed.signal(());
    }
}

#[embassy_executor::task]
async fn chaser(mut zone: Zone, mut delay: Delay) {
    for head in (0..zone.leds.len()).cycle() {
        let red = |place| if place == head { 255 } else { 0 };
        zone.paint(|place| [red(place), 0, 0]).await;
        delay.delay_ms(70).await;
    }
}

#[embassy_executor::task]
async fn gauge(mut zone: Zone, mut delay: Delay) {
    for level in (1..=zone.leds.len()).cycle() {
        let green = |place| if place < level { 255 } else { 0 };
        zone.paint(|place| [0, green(place), 0]).await;
        delay.delay_ms(230).await;
    }
}

#[embassy_executor::task]
async fn beacon(mut zone: Zone, mut delay: Delay) {
    for blue in [255, 16].into_iter().cycle() {
        zone.paint(|_| [0, 0, blue]).await;
        delay.delay_ms(700).await;
    }
}

/// The only task that uses the bus. It sleeps while nothing changes.
#[embassy_executor::task]
async fn flusher(shared: &'static Shared, mut delay: Delay) {
    loop {
        shared.changed.wait().await;
        let flushed = shared.chain.lock().await.flush_async().await;
        if let Err(error) = flushed {
            // Nothing is lost: the next flush sends what is missing.
            eprintln!("{error}");
            shared.changed.signal(());
        }
        // At most 100 frames a second. Changes that come meanwhile go out together.
        delay.delay_ms(10).await;
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = Sim::new();
    let wires = sim.wires(Protocol::TwoWire);
    let part = |straps| Part::new(Model::Lv52511mn, straps).resistor_ohms(RESISTOR.0);
    let chips = (0..CHIPS as u8).map(|straps| wires.attach(part(straps)));
    let wall = Wall::rows(&chips.collect::<Result<Vec<_>, _>>()?, 8 * CHIPS);

    let mut chain = Chain::consecutive(TwoWireSpi::new(wires.spi(5_000_000, MODE_0)));
    chain.set_currents([Microamps(20_000); 3], RESISTOR)?;
    // Firmware would put this and the executor in a `StaticCell`.
    let shared: &Shared = Box::leak(Box::new(Shared {
        chain: Mutex::new(chain),
        changed: Signal::new(),
    }));

    // Zones need not end where chips do.
    let zone = |leds| Zone { shared, leds };
    let tasks = (
        chaser(zone(0..20), sim.delay())?,
        gauge(zone(20..38), sim.delay())?,
        beacon(zone(38..48), sim.delay())?,
        flusher(shared, sim.delay())?,
    );
    let spawn = |spawner: embassy_executor::Spawner| {
        spawner.spawn(tasks.0);
        spawner.spawn(tasks.1);
        spawner.spawn(tasks.2);
        spawner.spawn(tasks.3);
    };

    // Between polls, look at the light for four simulated seconds.
    let mut terminal = Terminal::new();
    let mut next_look_ms = 50;
    Box::leak(Box::new(Executor::new())).run_until(spawn, || {
        while next_look_ms <= sim.now_ns() / 1_000_000 {
            let line = format!("{next_look_ms:4} ms  {}", wall.draw(terminal.style));
            if next_look_ms == 4000 || (terminal.style == Style::Plain && next_look_ms % 500 == 0) {
                terminal.print(&line);
            } else if next_look_ms < 4000 {
                terminal.animate(&line, Duration::from_millis(50));
            }
            next_look_ms += 50;
        }
        next_look_ms > 4000
    });
    let problem = sim.problems().into_iter().next();
    problem.map_or(Ok(()), |problem| Err(problem.to_string().into()))
}
