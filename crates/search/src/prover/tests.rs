use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Prover;
use super::problem::Problem;
use super::search::{Answer, Search};

type Jobs = Vec<Vec<(u32, i64)>>;

/// Ragged jobs that revisit machines, with zeros, ties, or times beyond 32 bits beside tiny ones.
fn odd_shop(rng: &mut Xoshiro256PlusPlus, most_jobs: u32, longest_job: u32) -> Jobs {
    let machines = rng.random_range(1..=longest_job + 1);
    let kind = rng.random_range(0..5u32);
    let mut jobs = vec![Vec::new(); rng.random_range(1..=most_jobs) as usize];
    for job in &mut jobs {
        for _ in 0..rng.random_range(0..=2 * longest_job).min(longest_job) {
            let duration = match kind {
                0 => rng.random_range(0..3),
                1 => rng.random_range(1..100),
                2 => rng.random_range(-5..10i64).max(0),
                3 => rng.random_range(0..1 << 38),
                _ => rng.random_range(0..4) + (rng.random_range(0..2i64) << 36),
            };
            job.push((7 * rng.random_range(0..machines), duration));
        }
    }
    jobs
}

/// Every job visits every machine once.
fn square_shop(rng: &mut Xoshiro256PlusPlus, jobs: usize, machines: u32) -> Jobs {
    let mut job = |_| {
        let mut route = Vec::new();
        for machine in 0..machines {
            route.insert(
                rng.random_range(0..=machine) as usize,
                (machine, rng.random_range(1..100)),
            );
        }
        route
    };
    (0..jobs).map(&mut job).collect()
}

/// Tries every sequence of operations in order of start, each as early as it can go.
struct BruteForce<'a> {
    jobs: &'a Jobs,
    done: Vec<usize>,
    job_free: Vec<i64>,
    machine_free: [i64; 64],
    best: i64,
}

impl BruteForce<'_> {
    fn optimum(jobs: &Jobs) -> i64 {
        let mut search = BruteForce {
            jobs,
            done: vec![0; jobs.len()],
            job_free: vec![0; jobs.len()],
            machine_free: [0; 64],
            best: i64::MAX,
        };
        search.extend(0);
        search.best
    }

    fn extend(&mut self, now: i64) {
        let (mut load, mut bound, mut is_complete) = ([0; 64], 0, true);
        for (job, route) in self.jobs.iter().enumerate() {
            let mut end = self.job_free[job];
            for &(machine, duration) in &route[self.done[job]..] {
                let free = self.machine_free[machine as usize].max(now);
                load[machine as usize] += duration;
                end = end.max(free) + duration;
                bound = bound.max(free + load[machine as usize]);
                is_complete = false;
            }
            bound = bound.max(end);
        }
        if is_complete {
            self.best = self.best.min(bound);
        }
        for job in 0..self.jobs.len() {
            let Some(&(machine, duration)) = self.jobs[job].get(self.done[job]) else {
                continue;
            };
            let machine = machine as usize;
            let before = (self.job_free[job], self.machine_free[machine]);
            let start = before.0.max(before.1);
            if start >= now && bound < self.best {
                (self.job_free[job], self.machine_free[machine]) =
                    (start + duration, start + duration);
                self.done[job] += 1;
                self.extend(start);
                self.done[job] -= 1;
                (self.job_free[job], self.machine_free[machine]) = before;
            }
        }
    }
}

fn checked_makespan(jobs: &Jobs, starts: &[i64]) -> i64 {
    let mut starts = starts.iter();
    let mut placed: Vec<(u32, i64, i64)> = Vec::new();
    for job in jobs {
        let mut ready = 0;
        for (&(machine, duration), &start) in job.iter().zip(&mut starts) {
            assert!(start >= ready, "{jobs:?}");
            ready = start + duration;
            let is_clear = |other: &(u32, i64, i64)| {
                other.0 != machine || other.2 <= start || ready <= other.1
            };
            assert!(placed.iter().all(is_clear), "{jobs:?}");
            placed.push((machine, start, ready));
        }
    }
    placed
        .iter()
        .map(|operation| operation.2)
        .max()
        .unwrap_or(0)
}

/// A poor schedule: one operation at a time.
fn one_at_a_time(jobs: &Jobs) -> (i64, Vec<i64>) {
    let mut end = 0;
    let start = |operation: &(u32, i64)| {
        end += operation.1;
        end - operation.1
    };
    let starts = jobs.iter().flatten().map(start).collect();
    (end, starts)
}

/// Runs to the end in slices of `work`, and returns the optimum with every bound on the way.
fn prove(jobs: &Jobs, work: u64, work_left: u64) -> (i64, Vec<i64>) {
    let mut prover = Prover::new(jobs, 0).unwrap();
    let (mut best, starts) = one_at_a_time(jobs);
    prover.set_incumbent(best, &starts);
    prover.set_work_left(work_left);
    let mut bounds = vec![0];
    while prover.lower_bound() < best {
        assert!(prover.advance(work) > 0);
        if let Some((makespan, starts)) = prover.take_solution() {
            assert!(makespan < best);
            assert_eq!(checked_makespan(jobs, &starts), makespan);
            best = makespan;
        }
        bounds.push(prover.lower_bound());
    }
    assert!(
        bounds.is_sorted() && prover.lower_bound() == best,
        "{jobs:?}"
    );
    assert_eq!(prover.advance(work), 0);
    (best, bounds)
}

fn fits(jobs: &Jobs, horizon: i64) -> bool {
    let problem = Problem::new(jobs).unwrap();
    let guide = vec![0; problem.by_job.len()];
    let answer = Search::new(&problem, horizon).run(&problem, &guide, u64::MAX);
    matches!(answer, Some(Answer::Found(_)))
}

/// `ZEROSLACK_THOROUGH=20` runs twenty times as many cases.
fn cases(usual: u64) -> impl Iterator<Item = Xoshiro256PlusPlus> {
    let factor = std::env::var("ZEROSLACK_THOROUGH").map_or(1, |factor| factor.parse().unwrap());
    (0..usual * factor).map(Xoshiro256PlusPlus::seed_from_u64)
}

#[test]
fn proves_the_brute_force_optimum_of_odd_shops() {
    for mut rng in cases(300) {
        let jobs = odd_shop(&mut rng, 4, 4);
        let optimum = BruteForce::optimum(&jobs);
        assert_eq!(
            prove(&jobs, rng.random_range(1..300), u64::MAX).0,
            optimum,
            "{jobs:?}"
        );
        assert!(fits(&jobs, optimum), "{jobs:?}");
        assert!(optimum == 0 || !fits(&jobs, optimum - 1), "{jobs:?}");
    }
}

#[test]
fn proves_the_brute_force_optimum_of_square_shops() {
    for mut rng in cases(20) {
        let jobs = square_shop(&mut rng, 5, 5);
        assert_eq!(
            prove(&jobs, 100, 0).0,
            BruteForce::optimum(&jobs),
            "{jobs:?}"
        );
    }
}

/// Too big for brute force, but a false refutation would have to recur in a different search.
#[test]
fn the_optimum_survives_reversing_time_and_the_jobs() {
    for (case, mut rng) in cases(12).enumerate() {
        let mut jobs = match case % 2 {
            0 => square_shop(&mut rng, 9, 8),
            _ => odd_shop(&mut rng, 8, 7),
        };
        let (optimum, _) = prove(&jobs, 5_000, u64::MAX);
        jobs.reverse();
        jobs.iter_mut().for_each(|job| job.reverse());
        assert!(fits(&jobs, optimum), "{jobs:?}");
        assert!(optimum == 0 || !fits(&jobs, optimum - 1), "{jobs:?}");
    }
}

#[test]
fn the_same_work_gives_the_same_bounds() {
    let jobs = square_shop(&mut Xoshiro256PlusPlus::seed_from_u64(1), 8, 8);
    assert_eq!(prove(&jobs, 1_000, 0), prove(&jobs, 1_000, 0));
}

#[test]
fn raises_the_bound_where_a_proof_is_hopeless() {
    let jobs = square_shop(&mut Xoshiro256PlusPlus::seed_from_u64(2), 20, 20);
    let longest_job = jobs
        .iter()
        .map(|job| job.iter().map(|operation| operation.1).sum());
    let known = longest_job.max().unwrap();
    let mut prover = Prover::new(&jobs, known).unwrap();
    let (makespan, starts) = one_at_a_time(&jobs);
    prover.set_incumbent(makespan, &starts);
    prover.set_work_left(0);
    let done = prover.advance(60_000);
    assert!((60_000..61_000).contains(&done), "{done}");
    assert!(prover.lower_bound() > known + known / 20);
    assert!(prover.work_to_proof() > 100 * done);
}

#[test]
fn declines_shops_that_are_too_big() {
    assert!(Prover::new(&vec![vec![(0, 1)]; 64], 0).is_some());
    assert!(Prover::new(&vec![vec![(0, 1)]; 65], 0).is_none());
    assert!(Prover::new(&vec![vec![(0, 1 << 60)]; 9], 0).is_none());
}
