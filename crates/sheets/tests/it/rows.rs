use formats::Place;

use crate::support::*;

const PLAIN: &str = "A: Saw 5, Mill 9; B: Mill 4";

#[test]
fn what_surrounds_the_operations_is_skipped() {
    assert_routes(&[
        (
            "Week 14\nPlant:,North\n\nJob,Step,Machine,Time\nA,1,Saw,5\nA,2,Mill,9\nA Total,,,14\nB,1,Mill,4\nB,,Subtotal,4\nGrand total,,,18\n",
            PLAIN,
        ),
        (
            "Job,Step,Machine,Time\nA,1,Saw,5\nPage 1 of 2\nJob,Step,Machine,Time\n,2,Mill,9\nB,1,Mill,4\nPrinted by,Ann,on,Monday\n",
            PLAIN,
        ),
        (
            "Job,Machine,Time\nA,Saw,5\nA,Mill,9\n,,14\nB,Mill,4\n,,18\n",
            PLAIN,
        ),
        (
            "Job,Step,Machine,Time\nA,,,\n,1,Saw,5\n,2,Mill,9\nB,,,\n,1,Mill,4\n",
            PLAIN,
        ),
        (
            "| Job | Machine | Time |\n|---|---|--:|\n| A | Saw | 5 |\n| A | Mill | 9 |\n| B | Mill | 4 |\n",
            PLAIN,
        ),
        (
            "Job  Machine  Time\nA    Saw      5\nA    Mill     9\nB    Mill     4\n",
            PLAIN,
        ),
        (
            "Job,Op,Machine,Time\nA,OP100,Mill,9\nB,OP10,Mill,4\nA,OP20,Saw,5\n",
            PLAIN,
        ),
        (
            "Job,Machine 1,Time 1,Machine 2,Time 2\nA,Saw,5,Mill,9\nB,Mill,4,,\n",
            PLAIN,
        ),
        ("Job,Machine,Time\nA,Saw,5\na ,Mill,9\nB,MILL,4\n", PLAIN),
        ("Job,Step,Machine,Time\nTotal,1,Saw,5\n", "Total: Saw 5"),
        (
            "Job,Step,Machine,Time\n1,1,2,5\n1,2,1,9\n2,1,1,4\n",
            "1: 2 5, 1 9; 2: 1 4",
        ),
    ]);
}

#[test]
fn a_route_and_its_times_may_be_lists() {
    assert_routes(&[
        (
            "Job,Machine sequence,Processing times\nA,\"Saw,Mill\",\"5,9\"\nB,Mill,4\n",
            PLAIN,
        ),
        (
            "Job\tRoute\tTimes\nA\tSaw -> Mill\t[5, 9]\nB\tMill\t[4]\nTotal\t\t18\n",
            PLAIN,
        ),
        (
            "Job\tRouting\tTimes\n1\t2-1\t5-9\n2\t1\t4\n",
            "1: M2 5, M1 9; 2: M1 4",
        ),
        (
            "Auftrag;Maschinenfolge;Dauer\nA;CNC-1, CNC-2;1,5, 2\n",
            "A: CNC-1 1.5, CNC-2 2",
        ),
        (
            "Job;Route;Times\nA;Saw,\u{a0}Mill;5, 9\nB;Mill, Saw;4, 1\n",
            "A: Saw 5, Mill 9; B: Mill 4, Saw 1",
        ),
        ("Job;Sequence;Machine;Time\nA;1-1;Saw;1,5\n", "A: Saw 1.5"),
    ]);
    assert_refused(
        "Job\tRoute\tTimes\nA\t1, 2\t5, 9\nB\t2, 1\t4\n",
        &["Line 3", "2 against 1"],
    );
    for machine in ["CNC-1", "Lathe 1"] {
        let table = format!("Job;Routing;Time\nA;{machine};1,5\nB;{machine};0,5\n");
        assert_refused(&table, &["which column holds the machine"]);
    }
}

#[test]
fn alternatives_groups_and_parts() {
    assert_routes(&[
        (
            "Job,Machine,Time\nA,Lathe 1 | Lathe 2,5\nA,Saw|Mill,2|3",
            "A: Lathe 1 5|Lathe 2 5, Saw 2|Mill 3",
        ),
        (
            "Job,Machine,Alt machine,Time\nA,Saw,Mill,5\nA,Saw,,2",
            "A: Saw 5|Mill 5, Saw 2",
        ),
        (
            "Job,Machine group,Machine,Time\nA,Turning,L1,5\nA,Turning,L2,2\nB,Turning,,3",
            "A: L1 5, L2 2; B: L1 3|L2 3",
        ),
        (
            "Order,Part,Op,Machine,Time\n7,Pin,10,Saw,5\n7,Cap,10,Mill,4\n7,Pin,20,Mill,9",
            "7 Pin: Saw 5, Mill 9; 7 Cap: Mill 4",
        ),
    ]);
}

#[test]
fn a_row_of_waiting_delays_the_next_step() {
    let reading = read("Job,Step,Machine,Hours,Wait (days)\nA,1,Saw,1,\nA,2,,,2\nA,3,Mill,1,\n");
    assert_eq!(
        reading.document.instance.shop().jobs[0].operations[1].wait,
        2 * model::DAY
    );
}

#[test]
fn all_faults_come_at_once_with_their_places() {
    let error = refusal(
        "Job,Step,Machine,Time\r\nA,1,Saw,soon\r\n\r\nA,2,,4\r\nA,2,Mill,-3\r\nB,1,Saw,\r\n",
    );
    let message = error.to_string();
    for part in [
        "Line 2, column 9: The duration \"soon\"",
        "Line 4: This step of job \"A\" has no machine",
        "step 2 here and on line 4",
        "\"-3\" is negative",
        "Line 6: This step of job \"B\" has no duration",
    ] {
        assert!(message.contains(part), "{message}");
    }
    assert!(error.diagnostics.iter().any(|fault| fault.place
        == Place::Text {
            line: 2,
            column: 9,
            length: 4
        }));
}

#[test]
fn rows_that_could_be_misread_are_refused() {
    assert_refused(
        "Job,Machine,Time\nA,Saw,1,5\nA,Mill,2\n",
        &["Line 2", "4 cells"],
    );
    assert_refused(
        "Job,Machine,Time,Note\nA,Saw,1,\"rush\nB,Mill,2,\n",
        &["Line 2", "quotation mark"],
    );
    assert_refused(
        "Job,Machine,Time\nA,Saw,1\n\",Mill,2\n\",Drill,3\n",
        &["Line 3", "quotation mark"],
    );
    assert_refused(
        "Job,Machine,Time\nA,Saw,1\nA,Mill,2\n,,7\n",
        &["Line 4", "no machine"],
    );
    assert_refused(
        "Job,Machine,Time\nA,Saw|Mill,1|2|3\n",
        &["3 times for 2 machines"],
    );
    assert_refused(
        "Job,Machine,Time,Family\nA,Saw,1,red\nA,Mill,2,blue\n",
        &["Line 3", "\"blue\"", "line 2"],
    );
    assert_refused("Job,Machine,Time\n", &["no jobs"]);
    assert_refused(
        "Job,Machine,Time\nA,Saw,1\nA,,later\n",
        &["Line 3", "later"],
    );
}

#[test]
fn a_job_heading_is_not_taken_for_a_footer() {
    assert_routes(&[(
        "Job,Machine,Time\n#7,,\n,Saw,5\nEnd cap,,\n,Mill,4\nEnd of report,,\n",
        "#7: Saw 5; End cap: Mill 4",
    )]);
}

#[test]
fn whatever_is_left_out_or_assumed_has_a_notice() {
    let reading = read("Job,Due\nA,9\n\nJob,Machine,Qty,Time\nA,Saw,10,5\n");
    assert_notice(&reading, "Skipped above the header: line 1");
    assert_notice(&reading, "whole quantity");
}
