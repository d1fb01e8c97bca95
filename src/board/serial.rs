//! Baud rates and flow control.

use serde::Deserialize;

use super::{Chip, Device};

pub const USUAL_CRYSTAL_HZ: u32 = 1_843_200;

/// What the 6551 divides its crystal by, for each value of the low half of its control register.
pub const DIVISORS_6551: [u32; 16] = [
    16, 36_864, 24_576, 16_768, 13_696, 12_288, 6_144, 3_072, 1_536, 1_024, 768, 512, 384, 256,
    192, 96,
];
/// The same for the low two bits of the 6850's.
pub const DIVISORS_6850: [u32; 3] = [1, 16, 64];

/// The output that tells the PC to stop sending, by going high.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum FlowControl {
    /// The ACIA's own.
    Rts,
    /// A pin of the board's first 6522. `port` is the number of the port's register.
    ViaPin { port: u16, mask: u8 },
}

impl TryFrom<String> for FlowControl {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match *text.to_ascii_lowercase().as_bytes() {
            [b'r', b't', b's'] => Ok(Self::Rts),
            [b'p', port @ (b'a' | b'b'), bit @ b'0'..=b'7'] => Ok(Self::ViaPin {
                port: (port == b'a').into(),
                mask: 1 << (bit - b'0'),
            }),
            _ => Err(format!(
                "`{text}` is neither \"rts\" nor a pin of the 6522 such as \"pa0\""
            )),
        }
    }
}

/// Whether the two ends of a line understand each other.
pub fn rates_agree(left: u32, right: u32) -> bool {
    left.abs_diff(right) <= left / 32
}

/// The rates that an ACIA can run at, by setting.
pub(super) fn rates(device: &Device) -> Vec<u32> {
    let divisors: &[u32] = match device.chip {
        Chip::Acia6551 | Chip::W65c51n => &DIVISORS_6551,
        Chip::Acia6850 => &DIVISORS_6850,
        _ => &[],
    };
    let rate = |divisor: &u32| device.crystal_hz() / divisor;
    divisors.iter().map(rate).collect()
}

/// The bits of an ACIA's control register that give its baud rate.
pub(super) fn rate_setting(device: &Device) -> Option<u8> {
    let baud = device.baud()?;
    let setting = rates(device)
        .into_iter()
        .position(|rate| rates_agree(rate, baud))?;
    Some(setting as u8)
}

/// Says what is wrong with a device's settings.
pub(super) fn complaint(device: &Device, has_via: bool) -> Option<String> {
    let mut rates = rates(device);
    let is_acia = !rates.is_empty();
    let message = match device.flow_control {
        _ if device.baud.is_some() && device.chip.usual_baud().is_none() => {
            "this chip has no `baud` rate"
        }
        _ if device.chip == Chip::W65c265s && device.baud() != device.chip.usual_baud() => {
            "the w65c265s's console runs at 19200 baud"
        }
        _ if device.crystal_hz.is_some() && !is_acia => "only an ACIA has a `crystal_hz`",
        _ if device.irq && !is_acia && device.chip != Chip::Via6522 => {
            "only an ACIA or a 6522 can have `irq`"
        }
        _ if is_acia && rate_setting(device).is_none() => {
            rates.sort_unstable();
            let rates: Vec<String> = rates.iter().map(u32::to_string).collect();
            return Some(format!(
                "with a crystal of {} Hz, `baud` must be one of {}",
                device.crystal_hz(),
                rates.join(", ")
            ));
        }
        Some(_) if !is_acia || !device.irq => "`flow_control` needs an ACIA with `irq = true`",
        Some(FlowControl::Rts) if device.chip != Chip::Acia6850 => {
            "raising this chip's RTS stops its transmitter: use a pin of a 6522, such as \"pa0\""
        }
        Some(FlowControl::ViaPin { .. }) if !has_via => {
            "`flow_control` names a pin, but the board has no 6522"
        }
        _ => return None,
    };
    Some(message.into())
}
