from concurrent.futures import ThreadPoolExecutor

from tests import samples


def test_numbers_stay_unique_and_simultaneous_retries_make_one_report(server):
    server.json("import", "rush", "hours", server.write("rush.csv", samples.HOURS), "--create")
    token = server.json("user", "add", "rush", "--program", "rush", "--role", "staff")["token"]

    def file(number):
        report = {"item": "Receiver", "serial": "007", "unit_hours": 1 + number // 2, "report": f"R-{number // 2}"}
        return server.request("/api/v1/programs/rush/failures/", token, report)

    with ThreadPoolExecutor(20) as writers:
        answers = list(writers.map(file, range(40)))
    assert sorted(status for status, _ in answers) == [200] * 20 + [201] * 20
    assert {report["number"] for _, report in answers} == {f"F-{number:04}" for number in range(1, 21)}
