//! Making a driver, and moving it from one bus to another.

use super::Driver;
use crate::bus::protocol::Speaks;
use crate::bus::{Bus, Detached};
use crate::rgb::address::Address;
use crate::rgb::engine::Chip;
use crate::rgb::model::Model;

/// # Making a driver
impl<M: Model + Speaks<B::Protocol>, B: Bus> Driver<M, B> {
    /// A driver for the chip at `address`, with every output dark and at its lowest current.
    ///
    /// This does no I/O. The first flush writes every register. Code that is generic over the bus
    /// needs the bound `Model: Speaks<B::Protocol>`, with the `Model` of the chip's module.
    pub const fn new(bus: B, address: Address<M>) -> Self {
        Self {
            bus,
            chip: Chip::new(address),
        }
    }

    /// Gives the bus back. The chip goes on showing what was last flushed.
    pub fn release(self) -> B {
        self.bus
    }

    /// Gives back the bus, and the driver with its state kept, for [`attach`](Driver::attach).
    pub fn detach(self) -> (B, Driver<M>) {
        (
            self.bus,
            Driver {
                bus: Detached,
                chip: self.chip,
            },
        )
    }
}

impl<M: Model> Driver<M, Detached> {
    pub(crate) const ZEROS: Self = Self {
        bus: Detached,
        chip: Chip::ZEROS,
    };

    /// Like [`new`](Self::new), for a chip that shares its bus with others.
    pub const fn detached(address: Address<M>) -> Self {
        Self {
            bus: Detached,
            chip: Chip::new(address),
        }
    }

    /// `N` detached drivers with strap numbers from 0 up, for a `const` or a `static`. More than the
    /// chip has strap numbers is an error when the program is built.
    ///
    /// ```
    /// use lv52xx::lv52511mn::Lv52511mn;
    ///
    /// const CHIPS: [Lv52511mn; 56] = Lv52511mn::consecutive();
    /// assert_eq!(CHIPS[55].address().to_7bit(), 0x77);
    /// ```
    ///
    /// ```compile_fail,E0080
    /// lv52xx::lv52511mn::Lv52511mn::consecutive::<57>();
    /// ```
    #[expect(clippy::indexing_slicing, reason = "the index is below `N`")]
    pub const fn consecutive<const N: usize>() -> [Self; N] {
        const {
            assert!(
                N <= M::ADDRESSES.highest_straps as usize + 1,
                "more chips than strap numbers"
            )
        };
        let (mut drivers, mut straps) = ([const { Self::ZEROS }; N], 0);
        while straps < N {
            drivers[straps].chip = Chip::new(Address::strapped(straps as u8));
            straps += 1;
        }
        drivers
    }

    /// Gives the driver a bus of its own, and keeps its state.
    pub fn attach<B: Bus>(self, bus: B) -> Driver<M, B>
    where
        M: Speaks<B::Protocol>,
    {
        Driver {
            bus,
            chip: self.chip,
        }
    }
}
