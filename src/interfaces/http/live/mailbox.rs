//! The buffer between a session's reader and writer. It holds only the newest frame.
//!
//! Flow control uses credits: a frame is drawn only once the client has asked for an overlay. Sending whenever the
//! socket is writable would queue stale overlays in network buffers.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::Notify;

/// With two, one overlay is drawn while the other travels.
const MAX_CREDITS: u8 = 2;
/// Further errors are dropped until the client has read these.
const MAX_ERRORS: usize = 16;

#[derive(Debug, PartialEq)]
pub enum Item<Frame, Error> {
    /// With the number of frames dropped so far.
    Frame(Frame, u64),
    Error(Error),
}

pub struct Mailbox<Frame, Error> {
    pending: Mutex<Pending<Frame, Error>>,
    changed: Notify,
}

struct Pending<Frame, Error> {
    newest: Option<Frame>,
    dropped: u64,
    credits: u8,
    errors: VecDeque<Error>,
}

impl<Frame, Error> Mailbox<Frame, Error> {
    /// The first overlay need not be asked for.
    pub fn new() -> Self {
        let pending = Pending { newest: None, dropped: 0, credits: 1, errors: VecDeque::new() };
        Self { pending: Mutex::new(pending), changed: Notify::new() }
    }

    pub fn post(&self, frame: Frame) {
        self.change(|pending| pending.dropped += u64::from(pending.newest.replace(frame).is_some()));
    }

    pub fn grant_credit(&self) {
        self.change(|pending| pending.credits = MAX_CREDITS.min(pending.credits + 1));
    }

    pub fn report(&self, error: Error) {
        self.change(|pending| {
            pending.errors.push_back(error);
            pending.errors.truncate(MAX_ERRORS);
        });
    }

    /// Cancellation safe.
    pub async fn take(&self) -> Item<Frame, Error> {
        loop {
            if let Some(letter) = self.take_now() {
                return letter;
            }
            self.changed.notified().await;
        }
    }

    fn take_now(&self) -> Option<Item<Frame, Error>> {
        let pending = &mut *self.pending();
        if let Some(error) = pending.errors.pop_front() {
            return Some(Item::Error(error));
        }
        let frame = pending.newest.take_if(|_| pending.credits > 0)?;
        pending.credits -= 1;
        Some(Item::Frame(frame, pending.dropped))
    }

    fn change(&self, change: impl FnOnce(&mut Pending<Frame, Error>)) {
        change(&mut self.pending());
        self.changed.notify_one();
    }

    fn pending(&self) -> MutexGuard<'_, Pending<Frame, Error>> {
        self.pending.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use std::iter::from_fn;

    use super::*;

    #[test]
    fn frames_that_come_during_a_drawing_give_way_to_the_newest() {
        let mailbox = Mailbox::<u8, ()>::new();
        mailbox.grant_credit();
        mailbox.post(1);
        assert_eq!(mailbox.take_now(), Some(Item::Frame(1, 0)));
        (2..=5).for_each(|frame| mailbox.post(frame));
        assert_eq!(mailbox.take_now(), Some(Item::Frame(5, 3)));
        assert_eq!(mailbox.take_now(), None);
    }

    #[test]
    fn neither_credits_nor_faults_pile_up() {
        let mailbox = Mailbox::new();
        (0..1000).for_each(|error| mailbox.report(error));
        assert_eq!(from_fn(|| mailbox.take_now()).count(), MAX_ERRORS);
        (0..1000).for_each(|_| mailbox.grant_credit());
        let rendered = (0..10).filter_map(|frame| {
            mailbox.post(frame);
            mailbox.take_now()
        });
        assert_eq!(rendered.count(), usize::from(MAX_CREDITS));
    }
}
