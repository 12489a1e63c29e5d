//! Each way to drive chips, behind one trait.

use core::pin::Pin;

use fastrand::Rng;
use lv52xx::bus::protocol::Speaks;
use lv52xx::lv5230bg::{Dot, FrameLayout, Lv5230bg};
use lv52xx::lv52511mn::{Address, Lv52511mn, Model};
use lv52xx::power::Limited;
use lv52xx::{Chain, Microamps, Refresh};
use lv52xx_sim::{Part, Protocol};

use super::hals::{OnI2c, Setup, Wired};
use crate::bench::{Bench, board, drivers};

pub const BUDGET: Microamps = Microamps(250_000);

/// It yields whether the call returned `Ok`.
pub type Call<'a> = Pin<Box<dyn Future<Output = bool> + 'a>>;
pub type Make = fn(Setup) -> (Bench, Box<dyn Subject>);

pub trait Subject {
    /// Changes some of the picture, and never that of the chip with strap number 1. Only stray
    /// bytes are a reason to write to that chip again.
    fn paint(&mut self, rng: &mut Rng);

    fn flush(&mut self) -> bool;

    fn flush_async(&mut self) -> Call<'_>;

    fn refresh_async(&mut self) -> Call<'_>;
}

fn paint<B>(leds: &mut Lv52511mn<B>, rng: &mut Rng) {
    if leds.address().to_7bit() != 0x41 {
        leds.set_colors([(); 7].map(|()| [(); 3].map(|()| rng.u8(1..))));
    }
}

macro_rules! calls {
    ($refresh_async:path) => {
        fn flush(&mut self) -> bool {
            self.flush().is_ok()
        }

        fn flush_async(&mut self) -> Call<'_> {
            Box::pin(async { self.flush_async().await.is_ok() })
        }

        fn refresh_async(&mut self) -> Call<'_> {
            let mut refresh = Refresh::new(40).unwrap();
            Box::pin(async move { $refresh_async(self, &mut refresh).await.is_ok() })
        }
    };
}

impl<B: Wired> Subject for Lv52511mn<B> {
    fn paint(&mut self, rng: &mut Rng) {
        paint(self, rng);
    }

    calls!(lv52xx::Leds::refresh_async);
}

pub fn lone<B: Wired>(setup: Setup) -> (Bench, Box<dyn Subject>)
where
    Model: Speaks<B::Protocol>,
{
    let bench = Bench::row(B::PROTOCOL, 1);
    let leds = Lv52511mn::new(B::on(&bench, setup), Address::new(0).unwrap());
    (bench, Box::new(leds))
}

/// On 2-wire, a flush of all its registers takes two transfers.
type Wall<B> = Chain<B, [Lv52511mn; 5]>;

fn wall<B: Wired>(setup: Setup) -> (Bench, Wall<B>)
where
    Model: Speaks<B::Protocol>,
{
    let bench = Bench::row(B::PROTOCOL, 5);
    let wall = Chain::new(B::on(&bench, setup), drivers()).unwrap();
    (bench, wall)
}

impl<B: Wired> Subject for Wall<B> {
    fn paint(&mut self, rng: &mut Rng) {
        self.chips_mut()
            .iter_mut()
            .for_each(|leds| paint(leds, rng));
    }

    calls!(lv52xx::Leds::refresh_async);
}

pub fn chained<B: Wired>(setup: Setup) -> (Bench, Box<dyn Subject>)
where
    Model: Speaks<B::Protocol>,
{
    let (bench, wall) = wall::<B>(setup);
    (bench, Box::new(wall))
}

impl<B: Wired> Subject for Limited<Wall<B>> {
    fn paint(&mut self, rng: &mut Rng) {
        self.unlimited_mut().paint(rng);
    }

    calls!(lv52xx::Leds::refresh_async);
}

pub fn limited<B: Wired>(setup: Setup) -> (Bench, Box<dyn Subject>)
where
    Model: Speaks<B::Protocol>,
{
    let (bench, wall) = wall::<B>(setup);
    (bench, Box::new(Limited::new(wall, board(), BUDGET)))
}

/// Drivers that borrow one bus in turn.
struct Sharing<B>(B, [Lv52511mn; 2]);

impl<B: Wired> Subject for Sharing<B>
where
    Model: Speaks<B::Protocol>,
{
    fn paint(&mut self, rng: &mut Rng) {
        self.1.iter_mut().for_each(|leds| paint(leds, rng));
    }

    // The driver whose flush was not dropped goes first.
    fn flush(&mut self) -> bool {
        let Self(bus, drivers) = self;
        drivers
            .iter_mut()
            .rev()
            .all(|leds| leds.flush_on(bus).is_ok())
    }

    fn flush_async(&mut self) -> Call<'_> {
        let Self(bus, [first, second]) = self;
        Box::pin(async {
            second.flush_on_async(bus).await.is_ok() && first.flush_on_async(bus).await.is_ok()
        })
    }

    /// A detached driver has no refresh, so this sends its registers again in another way.
    fn refresh_async(&mut self) -> Call<'_> {
        self.1[0].invalidate();
        self.flush_async()
    }
}

pub fn sharing<B: Wired>(setup: Setup) -> (Bench, Box<dyn Subject>)
where
    Model: Speaks<B::Protocol>,
{
    let bench = Bench::row(B::PROTOCOL, 2);
    let subject = Sharing(B::on(&bench, setup), drivers());
    (bench, Box::new(subject))
}

impl Subject for Lv5230bg<OnI2c> {
    fn paint(&mut self, rng: &mut Rng) {
        for (x, y) in (0..17).flat_map(|x| (0..3).map(move |y| (x, y))) {
            self.set_dot(x, y, if rng.bool() { Dot::FULL } else { Dot::OFF });
        }
    }

    calls!(Lv5230bg::refresh_async);
}

pub fn matrix(setup: Setup) -> (Bench, Box<dyn Subject>) {
    let part = Part::new(lv52xx_sim::Model::Lv5230bg, 0);
    let bench = Bench::new(Protocol::I2c, [part]).allowing_breaches();
    let display = Lv5230bg::new(OnI2c::on(&bench, setup), FrameLayout::PRESUMED);
    (bench, Box::new(display))
}
