use embedded_hal::spi::{ErrorKind, ErrorType, SpiBus};

/// Stands for your hardware. It sends bit 0 first.
trait Usart {
    fn send(&mut self, byte: u8);
    fn wait_until_idle(&mut self);
}

struct UsartSpi<U>(U);

impl<U> ErrorType for UsartSpi<U> {
    type Error = ErrorKind;
}

impl<U: Usart> SpiBus for UsartSpi<U> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), ErrorKind> {
        for byte in bytes {
            self.0.send(byte.reverse_bits());
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        self.0.wait_until_idle();
        Ok(())
    }

    // The driver calls none of these.
    fn read(&mut self, _: &mut [u8]) -> Result<(), ErrorKind> {
        Err(ErrorKind::Other)
    }
    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), ErrorKind> {
        Err(ErrorKind::Other)
    }
    fn transfer_in_place(&mut self, _: &mut [u8]) -> Result<(), ErrorKind> {
        Err(ErrorKind::Other)
    }
}
