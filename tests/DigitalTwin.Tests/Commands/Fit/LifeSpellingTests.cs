namespace DigitalTwin.Tests.Commands.Fit;

public sealed class LifeSpellingTests
{
    private const string Plain = "time,failed / 24,1 / 48,1 / 48,1 / 72,0 / 120,1 / 240,0";
    private const string Inspected = "lower,upper,count / 0,24,1 / 24,48,2 / 72,,3 / 96,96,1";

    [Theory]
    [InlineData("Hours / 24 / 48 / 48 / 72+ / 120 / 240 +")]
    [InlineData("72+ / 24 / 48 / 48 / 120 / >240")]
    [InlineData("No,Life (h),Cost / 1,24,5 / 2,48,9 / 3,48,9 / 4,72*,0 / 5,120,2 / 6,240 (S),0")]
    [InlineData("time,status / 24,2 / 48,2 / 48,2 / 72,1 / 120,2 / 240,1")]
    [InlineData("time,status / 24,1 / 48,1 / 48,1 / 72,2 / 120,1 / 240,2", "--event 1=failure --event 2=suspension")]
    [InlineData("Hours;Status (0=failed, 1=running) / 24;0 / 48;0 / 48;0 / 72;1 / 120;0 / 240;1")]
    [InlineData("Hours;Status (1 = failure, 2 = suspension) / 24;1 / 48;1 / 48;1 / 72;2 / 120;1 / 240;2")]
    [InlineData("Hours,Failed / 24,x / 48,X / 48,x / 72, / 120,x / 240,")]
    [InlineData("Hours,Failed? / 24,✓ / 48,✓ / 48,✓ / 72,- / 120,✓ / 240,-")]
    [InlineData("Hours,Suspended / 24, / 48, / 48, / 72,yes / 120, / 240,yes")]
    [InlineData("Hours,Failure date / 24,2024-01-05 / 48,2024-03-01 / 48,2024-03-09 / 72, / 120,2024-07-01 / 240,")]
    [InlineData("Hours,Side / 24,Left / 48,Right / 48,Left / 72+,Left / 120,Right / 240+,Right")]
    [InlineData("Entry,time,status,Comment / 1,24,2,ok / 2,48,2, / 3,48,2,ok / 4,72,1, / 5,120,2, / 6,240,1,")]
    [InlineData("Units,Time,Censoring / 1,24,None / 2,48,None / 3,48,None / 4,72,Right / 5,120,None / 6,240,Right")]
    [InlineData("Hours,Still running / 24,N / 48,N / 48,N / 72,Y / 120,N / 240,Y")]
    [InlineData("Hours,In service / 24,0 / 48,0 / 48,0 / 72,1 / 120,0 / 240,1")]
    [InlineData("Hours,Not failed / 24,0 / 48,0 / 48,0 / 72,1 / 120,0 / 240,1")]
    [InlineData("time,censored / 24,F / 48,F / 48,F / 72,T / 120,F / 240,T")]
    [InlineData("Hours,Remarks / 24, / 48, / 48, / 72,still running / 120, / 240,still running")]
    [InlineData("Hours,Status,Reason / 24,Closed,Failure / 48,Closed,Failure / 48,Closed,Failure / 72,Closed,Planned / 120,Closed,Failure / 240,Open,Running")]
    [InlineData("Hours,Reason / 24,leak / 48,leak / 48,seized / 72,upgrade / 120,leak / 240,sold", "--event upgrade,sold=suspension --event *=failure")]
    [InlineData("Laufzeit;Befund;Anzahl / 24;defekt;1 / 48;defekt;2 / 72;läuft;1 / 120;defekt;1 / 240;läuft;1")]
    [InlineData("Number,Year,Hours to failure,Duration,F or S / 1,2019,24,2.5,F / 2,2019,48,1,F / 3,2020,48,3,F / 4,2021,72,1,S"
        + " / 5,2021,120,2,F / 6,2022,240,1,S")]
    [InlineData("Cycles,No. of units,Event / 24,1,Failed / 48,2,Failed / 72,,Censored / 120,1,Failed / 240,1,Censored")]
    [InlineData("Hours,Number failed,Number suspended / 24,1, / 48,2, / 72,,1 / 120,1,0 / 240,0,1")]
    [InlineData("Hours,Failed,Suspended / 24,1,0 / 48,1,0 / 48,1,0 / 72,0,1 / 120,1,0 / 240,0,1")]
    [InlineData("Hours,At risk,No. failed,No. censored / 24,6,1,0 / 48,5,2,0 / 72,3,0,1 / 120,2,1,0 / 240,1,0,1")]
    [InlineData("Failure times,Right censored / 24,72 / 48,240 / 48, / 120,")]
    [InlineData("Failures,Suspensions / 24,72 / #N/A,240 / 48, / 48, / 120,")]
    [InlineData("Failure time,Censoring time / 24,300 / ,72 / 48,90 / 48,50 / ,240 / 120,500")]
    [InlineData("Pump,Hours at failure,Current hours / a,24,300 / b,,72 / c,48,90 / d,48,50 / e,,240 / f,120,500")]
    [InlineData("Hours,Failure mode / 24,Seal / 48,Seal / 48,Shaft / 72, / 120,Seal / 240,")]
    [InlineData("Hours,Failure / 24,Seal / 48,Seal / 48,Shaft / 72,none / 120,Seal / 240,none")]
    [InlineData("kilometers,mode,event / 24,M1,Failure / 48,M2,Failure / 48,M1,Failure / 72,Censored,Censored / 120,M1,Failure / 240,Censored,Censored")]
    [InlineData("Part,Time to failure / a,24 / b,48 / c,48 / d,72+ / e,120 / f,", "--end 240")]
    [InlineData("time,failed / 24,1 / 48,1 / 48,1 / 72,0 / 120,1 / 999,1", "--end 240")]
    [InlineData("Hours at install,Hours at removal,Failed / 0,24,1 / 24,72,1 / 100,148,1 / 148,220,0 / 5,125,1 / 125,365,0")]
    [InlineData("Start date,End date,Status / 2024-01-01,2024-01-02,F / 2024-01-01,2024-01-03,F / 2024-02-01,2024-02-03,F / 2024-01-01,2024-01-04,S"
        + " / 2024-01-01,2024-01-06,F / 2024-01-01,2024-01-11,S")]
    [InlineData("Installed,Failure date / 1/1/2024,1/2/2024 / 1/1/2024,1/3/2024 / 1/1/2024,1/3/2024 / 1/17/2024, / 1/1/2024,1/6/2024 / 1/10/2024,",
        "--end 2024-01-20")]
    [InlineData("Installed,Failed on,Last seen / 2024-01-01,2024-01-02, / 2024-01-01,2024-01-03, / 2024-01-01,2024-01-03, / 2024-01-01,,2024-01-04"
        + " / 2024-01-01,2024-01-06, / 2024-01-01,,2024-01-11")]
    [InlineData("Fitted,Removed,Failed,Hours per day / 2024-01-01,2024-01-04,1,8 / 2024-01-01,2024-01-07,1,8 / 2024-01-01,2024-01-04,1,16"
        + " / 2024-01-01,2024-01-04,0,24 / 2024-01-01,2024-01-11,1,12 / 2024-01-01,2024-01-21,0,12")]
    [InlineData("Installed,Removed,Hours run,Failed / 2020-01-01,2021-01-01,24,1 / 2020-01-01,2021-02-01,48,1 / 2020-01-01,2021-03-01,48,1"
        + " / 2020-01-01,,72,0 / 2020-01-01,2021-01-01,120,1 / 2020-01-01,,240,0")]
    [InlineData("Pump,Date,Type / P1,2024-01-01,PM / P1,2024-01-02,CM / P1,2024-01-04,CM / P1,2024-01-06,CM / P1,2024-01-09,PM"
        + " / P2,2024-01-05,CM / P2,2024-01-10,CM / P2,2024-01-10,replacement / P2,2024-01-20,end")]
    [InlineData("Machine,Hour meter,Event / M,24,failure / M,72,failure / M,120,failure / M,192,pm / M,312,failure / M,552,end", "--times cumulative")]
    [InlineData("Site,time,failed / A,24,1 / A,48,1 / B,7,1 / A,48,1 / a,72,0 / A,120,1 / A,240,0 / C,9,0", "--where Site=A")]
    [InlineData("time,failed,part / 24,1,seal / 48,1,seal / 48,1,seal / 72,1,shaft / 120,1,seal / 240,0,", "--where part=seal")]
    public async Task A_usual_spelling_gives_the_plain_fit(string rows, string flags = "") =>
        FitRun.AssertSame((await FitRun.OnRowsAsync("life", Plain)).Json, (await FitRun.OnRowsAsync("life", rows, flags)).Json);

    [Theory]
    [InlineData(Inspected, "Number in State,Last Inspected,State F or S,State End Time / 1,0,F,24 / 2,24,F,48 / 3,48,S,72 / 1,96,F,96")]
    [InlineData(Inspected, "Last OK (h),Found failed (h),Qty / ,24,1 / 24,48,2 / 72,,3 / 96,96,1")]
    [InlineData(Inspected, "Last good inspection,First failed inspection,Count / 0,24,1 / 24,48,2 / 72,,3 / 96,96,1")]
    [InlineData(Inspected, "Left bound,Right bound,Frequency / NA,24,1 / 24,48,2 / 72,Inf,3 / 96,96,1")]
    [InlineData(Inspected, "Start,End,Frequency / *,24,1 / 24,48,2 / 72,*,3 / 96,96,1")]
    [InlineData(Inspected, "time,time2,event,n / 24,,2,1 / 24,48,3,2 / 72,72,0,3 / 96,,1,1")]
    [InlineData("lower,upper,count / 0,24,1 / 24,48,2 / 48,,3 / 48,96,1", "From,To,Failures,Suspensions / 0,24,1,0 / 24,48,2,3 / 48,96,1,0")]
    [InlineData("lower,upper,count / 0,24,1 / 24,,4 / 0,48,3 / 48,,2", "hours,inspected,failed / 24,5,1 / 48,5,3")]
    [InlineData("lower,upper,count / 0,24,1 / 24,,4 / 0,48,3 / 48,,2", "hours,event,count / 24,left-censored,1 / 24,right-censored,4 / 48,Left,3 / 48,Right,2")]
    [InlineData("lower,upper / 0,24 / 48,48 / 60,60 / 72,", "Hours / <24 / 48 / 60 / 72+")]
    public async Task Failures_found_at_inspections_are_read_as_intervals(string plain, string rows) =>
        FitRun.AssertSame((await FitRun.OnRowsAsync("life", plain)).Json, (await FitRun.OnRowsAsync("life", rows)).Json);

    [Theory]
    [InlineData("Hours,Failed,wt / 24,1,1 / 48,1,2 / 72,0,5", "--count-column 3")]
    [InlineData("No.,Hours,Failed / 3,24,1 / 1,48,1 / 3,72,0", "--count-column 1")]
    [InlineData("Hours,Failed,Szt / 24,1,1 / 48,1,3 / 72,0,2", "--count-column 3")]
    [InlineData("Hours,Failed / 24,1 / 48,2 / 72,2 / 96,1", "--event")]
    [InlineData("Hours,status / 24,0 / 48,1 / 72,2", "'2' (1 row)")]
    [InlineData("Hours,Failed,Total / 24,3,40 / 48,5,37 / 72,9,30", "--inspected-column")]
    [InlineData("Hours,Failed / 24,yes / 48,no / 72,", "blank (1 row)")]
    [InlineData("Hours,Befund / 24,x / 48, / 72,x", "--failed-column")]
    [InlineData("Hours,What / 24,Seal / 48,Shaft / 50,Seal / 72,Censored", "--mode-column")]
    [InlineData("Hours,Reason for removal / 24,Leak / 48,Upgrade / 72,Leak", "'Leak' (2 rows), 'Upgrade' (1 row)")]
    [InlineData("Hours,Failure mode / 24,Leak / 48,Removed for upgrade / 72,Censored", "'Removed for upgrade' (1 row)")]
    [InlineData("Hours,Censoring status / 24,1 / 48,0 / 72,1", "--censored-column")]
    [InlineData("time,cens / 24,1 / 48,1 / 60,1 / 72,0 / 72,0 / 72,0", "--event 0=failure")]
    [InlineData("Hours,Failed / 24+,1 / 48,1", "marks a part as still sound")]
    [InlineData("Start,Hours,Failed / 10,24,1 / 0,48,1 / 30,72,0", "--entry-column")]
    [InlineData("Part,Time to failure / a,24 / b,48 / c,", "--end")]
    [InlineData("Installed,Removed / 2024-01-01,2024-02-01 / 2024-01-01,", "--end")]
    [InlineData("Umdrehungen,Failed,Suspended / 500,3,20 / 1000,4,15 / 1500,9,12", "--time-column 1")]
    [InlineData("Interval,Failures,Suspensions / 0-100,2,4 / 100-200,3,7 / 200-300,5,9", "--time-column 1")]
    [InlineData("Hours,Failed,Survived / 100,2,98 / 200,3,95 / 340,5,90", "again at each age")]
    [InlineData("Hours,Cumulative failures,Suspended / 100,2,0 / 200,5,0 / 340,10,90", "failures so far")]
    [InlineData("Hours,Failed / 24, / 48,", "blank (2 rows)")]
    [InlineData("Hours,Removed on / 24,2024-01-05 / 48, / 72,2024-03-09", "--failed-column")]
    [InlineData("Hours,Cycles,Failed / 24,100,1 / 48,300,1", "--time-column")]
    [InlineData("id,time,status / a,5,1 / a,9,0 / b,3,1 / b,4,1 / b,8,0 / c,6,1 / c,7,0", "--times cumulative")]
    [InlineData("Part,Hours / a,24 / b,48 / Suspensions, / c,72", "Line 4")]
    public async Task A_real_ambiguity_is_asked_about(string rows, string remedy) => FitRun.AssertAsks(await FitRun.OnRowsAsync("life", rows), remedy);

    [Fact]
    public async Task Parts_that_were_in_service_when_the_records_began_are_truncated() => FitRun.AssertSame(
        (await FitRun.OnRowsAsync("life", "time,failed,entry / 10,1,4 / 6,1,0 / 12,0,4 / 3,1,0")).Json,
        (await FitRun.OnRowsAsync(
            "life",
            "Installed,Removed,Failed / 2024-01-01,2024-01-11,1 / 2024-01-06,2024-01-12,1 / 2024-01-01,2024-01-13,0 / 2024-01-07,2024-01-10,1"
            + " / 2024-01-01,2024-01-02,1",
            "--start 2024-01-05 --time-unit day")).Json);
}
