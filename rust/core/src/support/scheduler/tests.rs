//! Holds races against what one thread would do, with jobs that only count work.

use std::collections::HashSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread::{self, ThreadId};
use std::time::Duration;

use super::{Finish, Job, Scheduler};
use crate::support::{CountingAllocator, Limits, Monitor, Progress, Random, Result, Stop};
use crate::testing::{seeds, unlimited};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

const TURN: usize = 100_000;

fn work(units: usize, monitor: &Monitor) -> Result<()> {
    (0..units / 1000).try_for_each(|_| {
        monitor.count_expanded();
        monitor.spend(1000)
    })
}

/// It gives its name after so much work, unless it is stopped.
fn job<'a>(name: usize, units: usize, is_answer: bool) -> Job<'a, Result<usize>> {
    Job::new(move |monitor| match work(units, monitor).map(|()| name) {
        Ok(name) if is_answer => Finish::Answer(Ok(name)),
        report => Finish::Report(report),
    })
}

#[test]
fn a_job_does_not_take_the_end_of_the_race_for_that_of_its_own_attempt() {
    let attempts = |monitor: &Monitor| {
        let endless = || (0..).try_for_each(|_: u64| monitor.spend(100));
        let done = (0..1000).take_while(|_| monitor.within(50_000, endless).is_ok()).count();
        Finish::Report(done)
    };
    let monitor = &crate::testing::unlimited();
    let race = || Ok(Scheduler { threads: 1, monitor }.race(vec![Job::new(attempts)]).0);
    assert!(monitor.within(500_000, race).unwrap().unwrap()[0] <= 10);
}

#[test]
fn the_answer_with_the_least_work_wins_with_the_same_reports_and_effort_on_any_threads() {
    for seed in seeds(256) {
        let random = &mut Random::new(seed);
        // Each has a delay, its work, the work of its successor if it has one, and what it gives.
        let draw = |_| {
            let [delay, own, next] = [(); 3].map(|()| random.below(6) * TURN);
            (delay, own + 1000, random.percent(40).then_some(next), random.percent(50))
        };
        let plans: Vec<_> = (0..6).map(draw).collect();
        let race = |threads| {
            let make = |(name, &(delay, own, next, is_answer))| {
                let then = move |next| {
                    Job::new(move |monitor: &Monitor| match work(own, monitor) {
                        Ok(()) => Finish::Successors(vec![job(name, next, is_answer)]),
                        Err(stop) => Finish::Report(Err(stop)),
                    })
                };
                Option::map_or(next, job(name, own, is_answer), then).after(delay)
            };
            let monitor = &unlimited();
            let jobs = plans.iter().enumerate().map(make).collect();
            let outcome = Scheduler { threads, monitor }.race(jobs);
            (outcome, monitor.work(), monitor.expanded.get())
        };
        let mut order: Vec<_> = (0..plans.len()).collect();
        order.sort_by_key(|&name| plans[name].0 + plans[name].1 + plans[name].2.unwrap_or(0));
        order.truncate(order.iter().position(|&name| plans[name].3).map_or(6, |place| place + 1));
        let alone = race(1);
        assert_eq!(alone.0, (order.into_iter().map(Ok).collect(), None), "seed {seed}");
        for threads in [2, 3, 8] {
            assert_eq!(race(threads), alone, "seed {seed}, {threads} threads");
        }
    }
}

#[test]
fn a_job_goes_on_where_it_was_suspended() {
    let (monitor, log) = (&unlimited(), &Mutex::new(String::new()));
    let counting = |digits: &'static str| {
        Job::new(move |monitor| {
            for digit in digits.chars() {
                log.lock().unwrap().push(digit);
                work(TURN + 20_000, monitor).unwrap();
            }
            Finish::Report(())
        })
    };
    Scheduler { threads: 1, monitor }.race(vec![counting("abc"), counting("123")]);
    assert_eq!(*log.lock().unwrap(), "a1b2c3");
}

/// The threads on which a patient job, and one on standby, come to run.
fn threads_with_progress_every(units: usize) -> [HashSet<ThreadId>; 2] {
    let seen = [(); 2].map(|()| Mutex::new(HashSet::new()));
    let note = |job: usize| _ = seen[job].lock().unwrap().insert(thread::current().id());
    let patient = Job::new(|monitor| {
        for left in (0..10).rev() {
            monitor.begin_subproblem(0, &[], left);
            note(0);
            work(units, monitor).unwrap();
        }
        Finish::Answer(())
    });
    let standby = Job::new(|_| {
        note(1);
        Finish::Report(())
    });
    let jobs = vec![Job { patience: 5 * TURN, ..patient }, Job { is_on_standby: true, ..standby }];
    Scheduler { threads: 4, monitor: &unlimited() }.race(jobs);
    seen.each_ref().map(|threads| threads.lock().unwrap().clone())
}

#[test]
fn a_job_on_standby_runs_only_once_the_first_has_stalled_and_that_one_stays_with_the_caller() {
    let caller = HashSet::from([thread::current().id()]);
    assert_eq!(threads_with_progress_every(4 * TURN), [caller.clone(), HashSet::new()]);
    let [first, standby] = threads_with_progress_every(7 * TURN);
    assert_eq!((first, standby.len()), (caller, 1));
}

#[test]
fn jobs_run_at_once_on_as_many_threads_as_are_allowed() {
    for threads in [1, 2, 3] {
        let (running, most) = (&AtomicUsize::new(0), &AtomicUsize::new(0));
        let overlapping = |_| {
            Job::new(move |monitor| {
                // It goes on for a while after it has seen all threads at work.
                let mut rounds = 20;
                while rounds > 0 && work(TURN, monitor).is_ok() {
                    most.fetch_max(running.fetch_add(1, Relaxed) + 1, Relaxed);
                    thread::sleep(Duration::from_millis(1));
                    running.fetch_sub(1, Relaxed);
                    rounds -= usize::from(most.load(Relaxed) >= threads);
                }
                Finish::Report(())
            })
        };
        let limits = Limits { time: Some(Duration::from_secs(60)), ..Limits::default() };
        let monitor = &Monitor::new(limits);
        Scheduler { threads, monitor }.race((0..5).map(overlapping).collect());
        assert_eq!(most.load(Relaxed), threads);
    }
}

#[test]
fn a_limit_or_the_hook_stops_every_thread_and_keeps_an_answer_in_hand() {
    let cancel = |_: &Progress| Err(Stop::Cancelled);
    let limits = [
        (Limits { time: Some(Duration::from_millis(50)), ..Limits::default() }, Stop::OutOfTime),
        (Limits { hook: Some(&cancel), ..Limits::default() }, Stop::Cancelled),
        (Limits { work: Some(50 * TURN), ..Limits::default() }, Stop::OutOfWork),
    ];
    for ((limits, stop), threads) in limits.into_iter().flat_map(|each| [(each, 1), (each, 3)]) {
        let jobs = (0..4).map(|name| job(name, usize::MAX, true)).collect();
        let (reports, cause) = Scheduler { threads, monitor: &Monitor::new(limits) }.race(jobs);
        assert!(cause == Some(stop) && reports.iter().all(|report| *report == Err(stop)));
    }
    // The first job's clock stands still, so the second's answer can never be confirmed.
    let has_answer = &AtomicUsize::new(0);
    let hook = |_: &Progress| [Ok(()), Err(Stop::OutOfTime)][has_answer.load(Relaxed)];
    let quick = Job::new(|_| Finish::Answer(Ok(has_answer.fetch_add(1, Relaxed))));
    let jobs = vec![Job { patience: usize::MAX, ..job(7, usize::MAX, true) }, quick];
    let monitor = &Monitor::new(Limits { hook: Some(&hook), ..Limits::default() });
    let (outputs, _) = Scheduler { threads: 2, monitor }.race(jobs);
    assert_eq!(outputs, [Err(Stop::OutOfTime), Ok(0)]);
}

#[test]
fn memory_counts_over_all_threads_and_the_job_that_holds_the_most_makes_room() {
    for threads in [1, 3] {
        let holding = &AtomicUsize::new(0);
        let hold = |mib: usize| {
            Job::new(move |monitor| {
                let block = std::hint::black_box(vec![1u8; mib << 20]);
                holding.fetch_add(1, Relaxed);
                // Each waits for the first to end, which none does within the limit.
                while holding.load(Relaxed) < 10 && work(TURN, monitor).is_ok() {}
                let is_first = holding.fetch_add(10, Relaxed) < 10;
                Finish::Report((block.len() >> 20, is_first))
            })
        };
        let monitor = &Monitor::new(Limits { memory: Some(10 << 20), ..Limits::default() });
        let (mut ends, stop) = Scheduler { threads, monitor }.race([3, 5, 4].map(hold).into());
        ends.retain(|end| end.1);
        assert_eq!((ends, stop), (vec![(5, true)], Some(Stop::OutOfMemory)));
    }
}

#[test]
fn a_map_keeps_the_order_and_gives_the_first_error() {
    let items = Vec::from_iter(0..50);
    for threads in [1, 4] {
        let scheduler = Scheduler { threads, monitor: &unlimited() };
        let twice = |&n: &usize, monitor: &Monitor| work(n % 7 * TURN, monitor).map(|()| 2 * n);
        assert_eq!(scheduler.map(&items, twice), Ok(items.iter().map(|n| 2 * n).collect()));
        let failing = |&n: &usize, _: &Monitor| if n == 9 { Err(Stop::OutOfWork) } else { Ok(n) };
        assert_eq!(scheduler.map(&items, failing), Err(Stop::OutOfWork));
    }
}

#[test]
#[should_panic = "in a job"]
fn a_panic_ends_the_other_jobs_and_reaches_the_caller() {
    let jobs = vec![job(0, usize::MAX, true), Job::new(|_| panic!("in a job"))];
    Scheduler { threads: 2, monitor: &unlimited() }.race(jobs);
}
