//! How a Raspberry Pi tells that nothing acknowledged an I²C write.

use linux_embedded_hal::I2CError;
use linux_embedded_hal::i2cdev::linux::LinuxI2CError;

/// linux-embedded-hal gives this error the kind `Other`.
pub fn is_missing_chip(error: &I2CError) -> bool {
    const EREMOTEIO: i32 = 121;
    match error.inner() {
        LinuxI2CError::Errno(number) => *number == EREMOTEIO,
        LinuxI2CError::Io(error) => error.raw_os_error() == Some(EREMOTEIO),
    }
}

#[cfg(test)]
mod tests {
    use std::io;

    use super::*;

    /// The two forms in which the HAL passes on an error number.
    fn errors(number: i32) -> [I2CError; 2] {
        let io = io::Error::from_raw_os_error(number);
        [LinuxI2CError::Errno(number), LinuxI2CError::Io(io)].map(I2CError::from)
    }

    #[test]
    fn a_remote_io_error_is_a_missing_chip() {
        assert!(errors(121).iter().all(is_missing_chip));
    }

    #[test]
    fn a_time_out_is_not() {
        assert!(!errors(110).iter().any(is_missing_chip));
    }
}
