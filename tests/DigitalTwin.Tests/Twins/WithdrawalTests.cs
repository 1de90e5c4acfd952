using System.Text.Json.Nodes;
using DigitalTwin.Core.Events;
using DigitalTwin.Core.Policies;
using DigitalTwin.Core.Twins;
using DigitalTwin.Core.Twins.Ordering;
using DigitalTwin.Testing.Streams;

namespace DigitalTwin.Tests.Twins;

public class WithdrawalTests
{
    private const int Trials = 20;

    private static readonly DateTimeOffset Start = WearStream.Start;

    public static TheoryData<string> Policies => [.. PolicyCatalog.All.Select(policy => policy.Name)];

    /// <summary>The streams have faults and late messages of their own, whose handling the withdrawn message may have swayed.</summary>
    [Theory]
    [MemberData(nameof(Policies))]
    public void A_withdrawn_message_leaves_the_twin_as_if_it_had_never_come(string policy)
    {
        var mattered = 0;
        foreach (var seed in Enumerable.Range(0, Trials))
        {
            var random = new Random(seed);
            var (machine, events) = Stream(policy, seed, random);
            var at = random.Next(2, events.Count);
            events.Insert(at, Mistake(events[at], random));
            events = [.. events.Select((happened, index) => happened with { Id = index == at ? "wrong" : null })];
            var (withdrawnAt, options) = (random.Next(2) == 0 ? events.Count : random.Next(at + 1, events.Count), new OrderingOptions { LateCount = 12 });
            JournalledTwin clean = new(machine, options), corrected = new(machine, options), kept = new(machine, options);

            Feed(clean, events.Where(happened => happened.Id is null));
            Feed(kept, events);
            Feed(corrected, events[..withdrawnAt]);
            corrected.Restart();
            var reaction = corrected.Learn(new Withdrawal("wrong") { Received = events[withdrawnAt - 1].Received })!.Value;
            Feed(corrected, events[withdrawnAt..]);

            var story = $"seed {seed}: {events[at]} at {at}, withdrawn at {withdrawnAt} of {events.Count}. {reaction.Refusal}";
            Assert.True(Differences(Learned(clean), Learned(corrected)) is var differences && differences is [], $"{story}\n{string.Join('\n', differences)}");
            Assert.True(reaction.Refusal is null || corrected.Twin.Refuse(events[at]) is not null, story);
            mattered += Differences(Learned(clean), Learned(kept)).Count > 0 ? 1 : 0;
        }

        Assert.True(mattered > Trials / 2, $"Only {mattered} of the mistakes changed the twin.");
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void The_advice_after_a_withdrawal_is_that_of_a_twin_that_was_advised_all_along_without_the_message(string policy)
    {
        var random = new Random(100);
        var (machine, events) = Stream(policy, seed: 100, random);
        events = events[..Math.Min(events.Count, 40)];
        JournalledTwin clean = new(machine), corrected = new(machine);
        clean.Send(events);
        corrected.Send([.. events[..^3], Mistake(events[^4], random) with { Id = "wrong" }, .. events[^3..]]);

        var advice = Assert.Single(corrected.Send(new Withdrawal("wrong") { Received = events[^1].Received }));

        Assert.Equal(Said(clean.Twin.Advise([])), Said(advice));
    }

    [Fact]
    public void A_message_without_an_id_is_withdrawn_by_the_one_that_it_was_given_and_comes_back_when_that_is_withdrawn()
    {
        var twin = Lathe(out var readings);
        twin.Send(Reading(readings, 0.39));
        var (typo, mistaken) = (twin.LastId, Learned(twin));

        Assert.Equal(AdviceAction.Continue, Assert.Single(twin.Send(new Withdrawal(typo))).Decision.Action);
        var withdrawal = twin.LastId;
        Assert.Contains("withdrawn already", twin.Learn(new Withdrawal(typo))!.Value.Refusal);
        Assert.Single(twin.Send(new Withdrawal(withdrawal)));
        Assert.Empty(Differences(mistaken, Learned(twin)));
    }

    [Fact]
    public void An_unknown_ambiguous_or_expired_target_is_refused_and_changes_nothing()
    {
        var twin = Lathe(out var readings);
        twin.Send(Reading(readings, 0.06) with { Id = "7" }, new ProductionReport { Count = 1, Id = "7" });
        var (count, before) = (twin.LastId, Learned(twin));

        Assert.Contains("'8' is unknown", twin.Learn(new Withdrawal("8"))!.Value.Refusal);
        Assert.Contains("'msg-999' is unknown", twin.Learn(new Withdrawal("msg-999"))!.Value.Refusal);
        Assert.Contains($"ambiguous: 2 messages have that id. Name one as it is in the machine's log: {count} (",
            twin.Learn(new Withdrawal("7"))!.Value.Refusal);
        twin.Expired = readings;
        Assert.Contains("as far back as the journal reaches", twin.Learn(new Withdrawal("msg-2"))!.Value.Refusal);
        Assert.Empty(Differences(before, Learned(twin)));
        twin.Expired = 0;
        Assert.Null(twin.Learn(new Withdrawal(count))!.Value.Refusal);
    }

    [Fact]
    public void A_repeat_of_a_withdrawn_message_or_of_its_withdrawal_changes_nothing_and_a_corrected_one_may_keep_its_id()
    {
        var twin = Lathe(out var readings);
        var (typo, withdrawal) = (Reading(readings, 0.6) with { Id = "r" }, new Withdrawal("r") { Id = "w" });
        twin.Send(typo, withdrawal);

        Assert.Null(twin.Learn(typo));
        Assert.Equal(readings + 1, (int)Assert.Single(twin.Send(typo with { Value = 0.06 })).Estimate()["readings"]!);
        Assert.Null(twin.Learn(withdrawal));
    }

    [Fact]
    public void A_message_far_back_in_a_long_stream_is_withdrawn()
    {
        var machine = StreamCase.Machine("Inspection:Trigger=lot");
        JournalledTwin clean = new(machine), corrected = new(machine);
        var events = Enumerable.Range(0, 3000).Select(hour => (PlantEvent)new MeterReading { OperatingHours = hour / 60.0, Stamp = Start.AddMinutes(hour) })
            .ToList();
        Feed(clean, events);
        Feed(corrected, [.. events[..700], new MaintenanceDone(MaintenanceKind.Preventive) { Id = "wrong", Stamp = Start.AddMinutes(699) }, .. events[700..]]);

        Assert.Null(corrected.Learn(new Withdrawal("wrong"))!.Value.Refusal);
        Assert.Empty(Differences(Learned(clean), Learned(corrected)));
    }

    private static JournalledTwin Lathe(out int readings)
    {
        var twin = new JournalledTwin(StreamCase.Machine("Wear:FailureLevel=0.4", "Wear:ShapeRate=2", "Wear:Scale=0.002"));
        twin.Send(Enumerable.Range(0, readings = 6).Select(index => Reading(index, 0.008 * (index + 1))));
        return twin;
    }

    private static WearReading Reading(int index, double value) => new(value) { OperatingHours = 2 * index, Stamp = Start.AddHours(2 * index) };

    private static (Machine Machine, List<PlantEvent> Events) Stream(string policy, int seed, Random random)
    {
        var trial = FaultTrial.Draw(seed, each => CleanStream.Draw(policy, each));
        List<PlantEvent> events = [.. trial.Stream.Arrivals(seed % 2 == 0 ? trial.Stream.Messages : trial.Faulty).Take(150)];
        for (var index = random.Next(30); seed % 3 == 0 && index < events.Count - 2; index += random.Next(3, 30))
        {
            (events[index], events[index + 1]) = (events[index + 1], events[index]);
        }

        return (trial.Stream.Machine, events);
    }

    /// <summary>A slip in the value, the meter or the date, or work that was never done.</summary>
    private static PlantEvent Mistake(PlantEvent near, Random random) => (random.Next(5), near) switch
    {
        (0, { OperatingHours: { } hours }) => near with { OperatingHours = 10 * hours },
        (1, { Stamp: { } stamp }) => near with { Stamp = stamp.AddHours(random.Next(2) == 0 ? -2 : 20 * 24) },
        ( < 4, WearReading reading) => reading with { Value = reading.Value * (random.Next(2) == 0 ? 10 : 0.1) },
        ( < 4, ProductionReport report) => report with { Count = 10 * report.Count, Total = 10 * report.Total },
        _ => new MaintenanceDone(MaintenanceKind.Preventive) { Stamp = near.Stamp, Received = near.Received, Component = (near as MaintenanceDone)?.Component },
    };

    private static void Feed(JournalledTwin twin, IEnumerable<PlantEvent> events) => events.ToList().ForEach(happened => twin.Learn(happened));

    private static JsonNode Learned(JournalledTwin twin) => JsonNode.Parse(twin.Twin.Save())!;

    private static List<string> Differences(JsonNode? one, JsonNode? other, string path = "") => (one, other) switch
    {
        // These are notes on the advice that was last given, not on the machine.
        _ when path.Split('.')[^1] is "Epoch" or "AdvisedRevision" or "Habit" or "HabitBefore" or "Memo" or "LastSearch" or "StandingPm" or "IsAdvised" or "At"
            => [],
        (JsonObject first, JsonObject second) =>
            [.. first.Concat(second).Select(field => field.Key).Distinct().SelectMany(key => Differences(first[key], second[key], $"{path}.{key}"))],
        _ => JsonNode.DeepEquals(one, other) ? [] : [$"{path}: {one?.ToJsonString()} became {other?.ToJsonString()}"],
    };

    /// <summary>To the digits that a person reads: a search that starts from an earlier answer ends a hair from one that does not.</summary>
    private static string Said(Advice advice) =>
        $"{advice.Time:O} {advice.Decision.Action} {advice.Decision.MaintenanceDueIn:G2} {advice.Decision.NextLot:G2} "
        + $"{string.Join(' ', advice.Decision.Warnings.Select(warning => warning.Code))} {Core.Json.Merge(advice.Decision.Estimate).ToJsonString()}";
}
