//! Finding out which chips are fitted.

use core::marker::PhantomData;

use super::address::Address;
use super::engine::{self, Chip};
use super::model::Model;
use crate::Error;
use crate::bus::BlockingBus;
use crate::bus::protocol::{I2c, Speaks};

/// Probes each of `addresses` on an I²C bus, and returns those that answer.
///
/// **Each probe writes the byte 00h to whatever has that address.** An LED driver takes no notice,
/// but another device may: a multiplexer at 70h switches all its channels off. So leave out the
/// addresses of other devices. An answer does not tell what type of device gave it.
///
/// Look up [your HAL](crate::manual::hals) first. Some hide a missing chip, so that every address
/// answers. Others report it as a bus error, and need [`AbsentIf`](crate::bus::AbsentIf).
///
/// ```
/// use lv52xx::bus::I2cBus;
/// use lv52xx::lv52511mn::{Address, Lv52511mn};
/// use lv52xx::{Chain, scan};
///
/// # fn run<I: embedded_hal::i2c::I2c<Error: 'static>>(i2c: I) -> Result<(), Box<dyn std::error::Error>> {
/// let mut bus = I2cBus::new(i2c);
/// let found = scan(&mut bus, Address::all().take(16))?;
///
/// let mut drivers = [const { Lv52511mn::detached(Address::new_const::<0>()) }; 16];
/// let fitted = found.len();
/// for (driver, address) in drivers.iter_mut().zip(found) {
///     *driver = Lv52511mn::detached(address);
/// }
/// let chain = Chain::new(bus, &mut drivers[..fitted])?;
/// # Ok(()) }
/// ```
///
/// # Errors
///
/// If the bus fails in any other way than by a missing acknowledge.
pub fn scan<M: Model + Speaks<I2c>, B: BlockingBus<Protocol = I2c>>(
    bus: &mut B,
    addresses: impl IntoIterator<Item = Address<M>>,
) -> Result<Found<M>, Error<B::Error>> {
    let mut found = Found::NONE;
    for address in addresses {
        found.note(address, engine::probe(bus, &mut Chip::new(address)))?;
    }
    Ok(found)
}

/// Like [`scan`], and with the same warning: its byte reaches whatever has each address.
///
/// # Errors
///
/// If the bus fails in any other way than by a missing acknowledge.
#[cfg(feature = "async")]
pub async fn scan_async<M: Model + Speaks<I2c>, B: crate::bus::AsyncBus<Protocol = I2c>>(
    bus: &mut B,
    addresses: impl IntoIterator<Item = Address<M>>,
) -> Result<Found<M>, Error<B::Error>> {
    let mut found = Found::NONE;
    for address in addresses {
        found.note(
            address,
            engine::probe_async(bus, &mut Chip::new(address)).await,
        )?;
    }
    Ok(found)
}

/// The addresses that answered a [`scan`], from the lowest up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Found<M> {
    /// A bit for each strap number.
    straps: u64,
    chip: PhantomData<M>,
}

impl<M: Model> Found<M> {
    const NONE: Self = {
        assert!(M::ADDRESSES.highest_straps < 64);
        Self {
            straps: 0,
            chip: PhantomData,
        }
    };

    fn note<E>(
        &mut self,
        address: Address<M>,
        probed: Result<(), Error<E>>,
    ) -> Result<(), Error<E>> {
        match probed {
            Ok(()) => self.straps |= 1 << address.straps(),
            Err(Error::NoAcknowledge { .. }) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

impl<M: Model> Iterator for Found<M> {
    type Item = Address<M>;

    fn next(&mut self) -> Option<Address<M>> {
        let lowest = self.straps.trailing_zeros() as u8;
        self.straps &= self.straps.checked_sub(1)?;
        Some(Address::strapped(lowest))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.straps.count_ones() as usize;
        (count, Some(count))
    }
}

impl<M: Model> ExactSizeIterator for Found<M> {}
