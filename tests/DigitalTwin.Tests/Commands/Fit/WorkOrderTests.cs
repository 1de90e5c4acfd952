using System.Text.Json.Nodes;

namespace DigitalTwin.Tests.Commands.Fit;

public sealed class WorkOrderTests
{
    // Days from 1 January 2024, which makes days 31 and 60 the first of February and of March.
    private const string Plain = "unit,time,event / a,20,failure / a,31,pm / a,60,failure / a,79,failure / b,45,failure / b,60,pm";

    private const string Parts = "Asset,Part,Type,Date / a,,Start,2024-01-01 / b,,Start,2024-01-01 / c,,Start,2024-01-01"
        + " / a,belt,CM,2024-01-21 / a,motor,CM,2024-01-21 / a,Belt,replacement,2024-02-01 / a,,PM,2024-02-10 / b,belt,CM,2024-02-15"
        + " / a,motor,CM,2024-03-01 / a,belt,CM,2024-03-20 / a,motor,CM,2024-03-25";

    [Theory]
    [InlineData("WONUM,DESCRIPTION,ASSETNUM,LOCATION,WORKTYPE,STATUS,REPORTDATE,TARGSTARTDATE,ACTFINISH,ACTLABHRS,WOPRIORITY"
        + " / 1001,Leak,a,H1,EM,CLOSE,1/21/24,1/28/24,1/22/24,2.5,1 / 1002,Service,a,H1,PM,COMP,2/1/24,1/2/24,2/1/24,1,3"
        + " / 1003,Noise,a,H1,CM,CAN,2/9/24,2/9/24,,0,2 / 1004,Leak,a,H1,CM,COMP,3/1/24,3/9/24,3/2/24,4,1 / 1005,Leak,a,H1,CM,INPRG,3/20/24,3/22/24,,0,1"
        + " / 1006,Roof,,H1,CM,COMP,3/2/24,3/2/24,3/2/24,1,3 / 1007,Trip,b,H2,CM,CLOSE,2/15/24,2/15/24,2/16/24,3,2"
        + " / 1008,Service,b,H2,PM,CLOSE,3/1/24,3/1/24,3/1/24,1,3 / 1009,Service,b,H2,PM,WAPPR,4/1/24,4/1/24,,0,3")]
    [InlineData("Auftrag;Auftragsart;Techn. Platz;Equipment;Eckstarttermin;Systemstatus;Kosten / 41;ZM01;W-1;a;21.01.2024;TABG RÜCK;1.200,50"
        + " / 42;ZM02;W-1;a;01.02.2024;TABG;80,00 / 43;ZM01;W-1;a;01.03.2024;ABGS;7,00 / 43;ZM01;W-1;a;04.03.2024;ABGS;7,00 / 44;ZM01;W-1;a;20.03.2024;FREI;0"
        + " / 45;ZM01;W-1;b;15.02.2024;TABG;1 / 46;ZM02;W-1;b;01.03.2024;TABG;1 / 47;ZM01;W-1;b;09.03.2024;LÖVM;1 / 48;ZM09;W-1;b;10.03.2024;TABG;1",
        "--event ZM01=failure --event ZM02=pm --event ZM09=ignore")]
    [InlineData("ID,Machine,Date,Hours,Kind / 1,a,21 janv. 2024,2,breakdown / 2,a,21 janv. 2024,3,breakdown / 3,a,1er février 2024,1,PM"
        + " / 4,a,1 mars 2024,6,breakdown / 5,a,20 mars 2024,2,breakdown / 6,b,15 févr. 2024,8,breakdown / 7,b,1 mars 2024,1,PM")]
    [InlineData("Machine,Failure date,PM date / a,2024-01-21, / a,,2024-02-01 / a,2024-03-01, / a,2024-03-20, / b,2024-02-15,2024-03-01")]
    [InlineData("Machine,Date,Job / a,45312,Belt broke / ,45323,Routine service / ,45352,Jam / ,45371,Jam / b,45337,Leak / ,45352,Annual service",
        "--event-column Job --event *service*=pm --event *=failure")]
    [InlineData("Site,Machine,Date,Type / X,a,2024-01-21,CM / X,a,2024-02-01,PM / Y,a,2024-02-03,?? / X,a,2024-03-01,CM / X,a,2024-03-20,CM"
        + " / X,b,2024-02-15,CM / X,b,2024-03-01,PM / X,b,2024-03-02,Inspection", "--where Site!=Y")]
    public async Task An_export_gives_the_fit_of_its_events(string rows, string flags = "") =>
        FitRun.AssertSame(await FitAsync(Plain), await FitAsync(rows, $"--start 2024-01-01 --time-unit day {flags}"));

    [Theory]
    [InlineData("Machine,Days since last event,Event / a,20,failure / b,45,failure / a,11,pm / a,29,failure / a,19,failure / b,15,pm")]
    [InlineData("Machine,Days,Event / a,20,failure / a,11,pm / a,29,failure / a,19,failure / b,45,failure / b,15,pm", "--times gaps")]
    [InlineData("Machine,Days since last PM,Event / a,20,failure / a,31,pm / a,29,failure / a,48,failure / b,45,failure / b,60,pm")]
    [InlineData("Machine,Uptime (d),Downtime (h),Code / a,20,1,10 / a,11,2,20 / a,29,1,10 / a,19,4,10 / b,45,1,10 / b,15,3,20",
        "--event 10=failure --event 20=pm")]
    [InlineData("Machine,Year,Downtime (h),Operating days,Type / a,2023,3,20,CM / a,2023,1,31,PM / a,2024,9,60,CM / a,2024,2,79,CM"
        + " / b,2023,1,45,CM / b,2024,1,60,PM")]
    [InlineData("Machine,Date,Operating hours,Type / a,2020-01-01,20,CM / a,2021-01-01,31,PM / a,2021-05-01,60,CM / a,2022-01-01,79,CM"
        + " / b,2020-01-01,45,CM / b,2020-06-01,60,PM")]
    [InlineData("Machine,Installed,Date,Type / a,2024-01-01,2024-01-21,CM / a,2024-01-01,2024-02-01,PM / a,2024-01-01,2024-03-01,CM"
        + " / a,2024-01-01,2024-03-20,CM"
        + " / b,2023-01-01,2023-02-15,CM / b,2023-01-01,2023-03-02,PM", "--time-unit day")]
    public async Task Times_of_any_kind_become_running_time(string rows, string flags = "") =>
        FitRun.AssertSame(await FitAsync(Plain), await FitAsync(rows, flags));

    [Theory]
    [InlineData("unit,time,event / a,5,failure / a,5,failure / a,8,failure / a,9,end",
        "engine,days,count,event / a,5,2,failure / a,8,1,failure / a,9,0,end", "")]
    [InlineData("time / 1 / 1 / 3 / 3 / 3", "Month,Failures / 1,2 / 2,0 / 3,3", "")]
    [InlineData("time / 100 / 180 / 230", "Failure,Time between failures,Cumulative time / 1,100,100 / 2,80,180 / 3,50,230", "")]
    [InlineData("time,event / 5,failure / 8,failure / 8,replacement / 12,failure", "Hours,Type,Replaced / 5,CM,no / 8,CM,yes / 12,CM,", "")]
    [InlineData("unit,time,event / a,5,failure / a,8,failure / a,9,end", "unit,time,censored / a,5,0 / a,8,0 / a,9,1", "")]
    [InlineData("time,event / 16,failure / 48,failure / 80,end", "date / 2024-01-03 / 2024-01-07 / 2024-02-01",
        "--start 2024-01-01 --end 2024-01-11 --hours-per-day 8")]
    [InlineData(
        "time,event / 48,failure / 144,failure / 240,end",
        "Notification,Equipment,Breakdown,Malfunct. start,Created on / 1,P,X,03.01.2024,05.01.2024 / 2,P,,04.01.2024,05.01.2024 / 3,P,X,07.01.2024,09.01.2024",
        "--start 2024-01-01 --end 2024-01-11")]
    [InlineData(
        "time,event / 24,failure / 24,failure / 96,failure / 120,end",
        "date / 2024-01-02 / 2024-01-02 / 2024-01-05",
        "--start 2024-01-01 --end 2024-01-06 --keep-duplicates")]
    [InlineData("time,event / 2,failure / 5,failure / 30,failure", "when / 2024-01-01 02:00 / 2024-01-01 05:00 / 2024-01-02 06:00", "--start 2024-01-01")]
    public async Task Counts_ticks_and_the_span_of_the_records_are_used(string plain, string rows, string flags) =>
        FitRun.AssertSame(await FitAsync(plain), await FitAsync(rows, flags));

    [Theory]
    [InlineData("Machine,Hours / a,90 / a,20 / a,70 / a,15 / a,60", "--times gaps")]
    [InlineData("Machine,Hour meter / a,41000 / a,41300 / a,41900 / a,42100", "--start first")]
    [InlineData("Machine,Hours,Type / a,9000,CM / a,9300,PM / a,9900,CM / a,10100,CM", "--start first")]
    [InlineData("Machine,Date,Text / a,2024-01-01,Belt broke / a,2024-02-01,Preventive check", "--event-column 3")]
    [InlineData("Machine,Date,X / a,2024-01-01,PM01 / a,2024-02-01,PM02", "--event-column 3")]
    [InlineData("Machine,Opened,Closed / a,2024-01-01,2024-05-01 / a,2024-02-01,2024-09-01 / a,2024-03-01,2024-06-01", "--time-column")]
    [InlineData("Presse,Date / a,2024-01-01 / b,2024-02-01 / a,2024-03-01 / b,2024-04-01", "--unit-column 1")]
    [InlineData("Machine,Date,Planned / a,2020-01-01,0 / a,2020-03-01,1 / a,2020-07-01,0", "--event-column 3")]
    [InlineData("Machine,Date,Failure code / a,2020-01-01,BRG / a,2020-03-01, / a,2020-07-01,SEAL", "--event-column 3")]
    [InlineData("unit,time,event / a,10,failure / a,11,repair / a,40,failure / a,42,repair / a,90,end", "repair=ignore")]
    [InlineData("Pump,Installed,Removed / a,2020-01-01,2020-03-01 / a,2020-03-01,2020-07-01", "fit life")]
    [InlineData("Machine,Date / a,2020-01-01 / a,2020-03-01 / a,9999-12-31", "'9999-12-31' stands for no date")]
    [InlineData("Date,Machine,Code / 2020-01-01,a,B / 2020-02-01,a,W / 2020-04-01,a,B", "'B' (2 rows), 'W' (1 row)")]
    [InlineData("Machine,Duration,Type / a,2,CM / a,3,CM / a,5,CM", "how long each job took")]
    [InlineData(Parts, "--by 2")]
    public async Task A_real_ambiguity_is_asked_about(string rows, string remedy) => FitRun.AssertAsks(await FitRun.OnRowsAsync("repairs", rows), remedy);

    [Theory]
    [InlineData("--where Part=gear", "'belt' (3 rows)")]
    [InlineData("--where Part", "COLUMN=VALUE")]
    [InlineData("--by Colour", "--by 'Colour' matches no column")]
    [InlineData("--by Part --event CM=mend", "CODE=KIND")]
    [InlineData("--by Part --end 1/2/2024", "such as 2024-12-31")]
    [InlineData("--by Part --start 2024-05-01 --end 2024-01-01", "must be after --start")]
    [InlineData("--by Part --hours-per-day 25", "at most 24")]
    [InlineData("--by Part --replacements absent.csv", "absent.csv: There is no such file")]
    public async Task A_flag_that_cannot_be_followed_is_explained(string flags, string cause) =>
        FitRun.AssertAsks(await FitRun.OnRowsAsync("repairs", Parts, flags), cause);

    [Theory]
    [InlineData("Machine,Date / a,2002-01-01 / a,2020-03-01 / a,2020-07-01", "stray-date")]
    [InlineData("Site,Machine,Date / X,1,2020-01-01 / X,1,2020-03-01 / Y,1,2020-02-01 / Y,2,2020-06-01", "units-on-several-sites")]
    [InlineData("Machine,Date / a,2020-01-01 / a,2020-03-01 / a,2020-03-01", "duplicates")]
    [InlineData("Machine,Hours / a,100 / a,900 / a,1500 / a,50 / a,400", "times-out-of-order")]
    [InlineData("Machine,Date,Type,Status / a,2020-01-01,CM,Closed / a,2020-03-01,PM,Open", "open-orders")]
    public async Task What_may_be_a_slip_gets_a_warning(string rows, string code) => Assert.Contains(code, (await FitAsync(rows)).Codes());

    [Theory]
    [InlineData("Asset,Date,Work Type,Hours / a,2024-01-01,CM,2 / a,2024-01-31,CM,1 / a,2024-02-10,PM,3 / a,2024-03-31,CM,2")]
    [InlineData("Asset,Start date,End date,Type / a,2024-01-01,2024-01-02,failure / a,2024-01-31,2024-02-02,failure / a,2024-02-10,2024-02-10,pm"
        + " / a,2024-03-31,2024-04-01,failure")]
    [InlineData("Asset,Start date,End date,Work Type / a,2024-01-01,2024-01-31,CM / a,2024-01-31,2024-02-10,PM / a,2024-02-10,2024-03-31,CM")]
    public async Task The_length_of_a_job_is_not_taken_for_a_life(string rows) => FitRun.AssertSame(
        (await FitRun.OnRowsAsync("life", "days / 30 / 10+ / 50")).Json, (await FitRun.OnRowsAsync("life", rows, "--time-unit day")).Json);

    [Fact]
    public async Task Each_component_has_its_own_events_and_those_of_its_machine()
    {
        const string Flags = "--end 2024-03-31 --time-unit day";
        var belt = await FitAsync("unit,time,event / a,20,failure / a,31,replacement / a,40,pm / a,79,failure / a,90,end / b,45,failure / b,90,end / c,90,end");
        var motor = await FitAsync("unit,time,event / a,20,failure / a,40,pm / a,60,failure / a,84,failure / a,90,end / b,90,end / c,90,end");

        var grouped = await FitAsync(Parts, $"--by Part {Flags}");

        Assert.Equal(["belt", "motor"], grouped["groups"]!.AsObject().Select(group => group.Key));
        FitRun.AssertSame(belt, grouped["groups"]!["belt"]!);
        FitRun.AssertSame(motor, grouped["groups"]!["motor"]!);
        FitRun.AssertSame(motor, await FitAsync(Parts, $"--where Part=motor {Flags}"));
    }

    [Fact]
    public async Task Replacements_in_a_file_of_their_own_give_the_age_at_which_the_records_begin()
    {
        using var folder = new TemporaryFolder();
        var changes = folder.Write("changes.csv", "datetime,machineID,comp\n2023-12-22,1,belt\n2024-01-21,1,belt\n2023-12-27,2,belt\n2024-01-10,1,motor\n");
        const string Failures = "datetime,machineID,failure / 2024-01-21,1,belt / 2024-01-29,1,belt / 2024-01-06,1,motor";
        var flags = $"--replacements '{changes}' --by failure --start 2024-01-01 --end 2024-01-31 --time-unit day";

        var repaired = (await FitAsync(Failures, flags))["groups"]!["belt"]!;
        var renewed = (await FitRun.OnRowsAsync("life", Failures, flags)).Json["groups"]!["belt"]!;

        FitRun.AssertSame((await FitRun.OnRowsAsync("life", "time,failed,entry / 30,1,10 / 8,1,0 / 10,0,8 / 35,0,5")).Json, repaired);
        FitRun.AssertSame((await FitRun.OnRowsAsync("life", "time,failed,entry / 30,1,10 / 8,1,0 / 2,0,0 / 35,0,5")).Json, renewed);
    }

    [Fact]
    public async Task A_meter_that_was_first_written_down_late_still_gives_the_age() => FitRun.AssertSame(
        (await FitRun.OnRowsAsync("life", "time,failed,entry / 500,1,400 / 580,1,500 / 600,1,580 / 620,0,600")).Json,
        await FitAsync("Hour meter,Type / 400,failure / 500,failure / 580,failure / 600,failure / 620,end", "--start first"));

    private static async Task<JsonNode> FitAsync(string rows, string flags = "") => (await FitRun.OnRowsAsync("repairs", rows, flags)).Json;
}
