//! What waits between a session's reader and its writer: one frame at most, the newest.
//!
//! A frame is drawn only once the client has asked for an overlay. Sending whenever the socket takes more would leave
//! old overlays queued in the buffers on the way.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::Notify;

/// With two, one overlay is drawn while the other travels.
const MOST_CREDITS: u8 = 2;
/// Further faults go unreported until the client reads these.
const MOST_FAULTS: usize = 16;

#[derive(Debug, PartialEq)]
pub enum Letter<Frame, Fault> {
    /// With the number of frames dropped so far.
    Frame(Frame, u64),
    Fault(Fault),
}

pub struct Mailbox<Frame, Fault> {
    held: Mutex<Held<Frame, Fault>>,
    changed: Notify,
}

struct Held<Frame, Fault> {
    newest: Option<Frame>,
    dropped: u64,
    credits: u8,
    faults: VecDeque<Fault>,
}

impl<Frame, Fault> Mailbox<Frame, Fault> {
    /// The first overlay need not be asked for.
    pub fn new() -> Self {
        let held = Held { newest: None, dropped: 0, credits: 1, faults: VecDeque::new() };
        Self { held: Mutex::new(held), changed: Notify::new() }
    }

    pub fn post(&self, frame: Frame) {
        self.change(|held| held.dropped += u64::from(held.newest.replace(frame).is_some()));
    }

    pub fn allow_one(&self) {
        self.change(|held| held.credits = MOST_CREDITS.min(held.credits + 1));
    }

    pub fn report(&self, fault: Fault) {
        self.change(|held| {
            held.faults.push_back(fault);
            held.faults.truncate(MOST_FAULTS);
        });
    }

    /// Nothing is lost if the wait is given up.
    pub async fn take(&self) -> Letter<Frame, Fault> {
        loop {
            if let Some(letter) = self.take_now() {
                return letter;
            }
            self.changed.notified().await;
        }
    }

    fn take_now(&self) -> Option<Letter<Frame, Fault>> {
        let held = &mut *self.held();
        if let Some(fault) = held.faults.pop_front() {
            return Some(Letter::Fault(fault));
        }
        let frame = held.newest.take_if(|_| held.credits > 0)?;
        held.credits -= 1;
        Some(Letter::Frame(frame, held.dropped))
    }

    fn change(&self, change: impl FnOnce(&mut Held<Frame, Fault>)) {
        change(&mut self.held());
        self.changed.notify_one();
    }

    fn held(&self) -> MutexGuard<'_, Held<Frame, Fault>> {
        self.held.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use std::iter::from_fn;

    use super::*;

    #[test]
    fn frames_that_come_during_a_drawing_give_way_to_the_newest() {
        let mailbox = Mailbox::<u8, ()>::new();
        mailbox.allow_one();
        mailbox.post(1);
        assert_eq!(mailbox.take_now(), Some(Letter::Frame(1, 0)));
        (2..=5).for_each(|frame| mailbox.post(frame));
        assert_eq!(mailbox.take_now(), Some(Letter::Frame(5, 3)));
        assert_eq!(mailbox.take_now(), None);
    }

    #[test]
    fn neither_credits_nor_faults_pile_up() {
        let mailbox = Mailbox::new();
        (0..1000).for_each(|fault| mailbox.report(fault));
        assert_eq!(from_fn(|| mailbox.take_now()).count(), MOST_FAULTS);
        (0..1000).for_each(|_| mailbox.allow_one());
        let drawn = (0..10).filter_map(|frame| {
            mailbox.post(frame);
            mailbox.take_now()
        });
        assert_eq!(drawn.count(), usize::from(MOST_CREDITS));
    }
}
