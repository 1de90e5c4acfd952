using DigitalTwin.Core.Events;
using DigitalTwin.Core.Orders;
using DigitalTwin.Core.Twins.Ordering;
using DigitalTwin.Core.Twins.Screening.Time;

namespace DigitalTwin.Core.Twins.Desk;

/// <summary>Takes answers to work orders and maintenance messages, so that the twin learns each job once, however many tell of it.</summary>
internal sealed class JobReports(DeskFiles files)
{
    private const string SameJob = "The machine reported the same job.";

    private OrderedTwin Ordered => files.Ordered;

    private OrderAnswers Answers => new(files.Book, Ordered.Twin);

    public Handled Answer(NumberedEvent numbered, OrderChange answer)
    {
        files.Unshelve(answer.Order ?? "");
        var tracked = Answers.OrderOf(answer);
        if (answer.Status != OrderStatus.Done)
        {
            Answers.Answer(tracked, answer, new Delays(Ordered.Twin, files.Peers ?? (() => [])), files.CauseOf(numbered));
            return new(new Reaction());
        }

        var completion = Answers.CompletionOf(tracked, answer);
        var done = completion.Of(answer);
        if (tracked.Reports.Count > 0)
        {
            return Confirm(tracked, new JobReport(numbered.Sequence, IsAnswer: true, done.Work, done.Time), numbered, answer.Note);
        }

        files.Log.Completions[numbered.Sequence] = completion;
        var reaction = files.Teach(numbered with { Event = done });
        if (reaction is { Refusal: null })
        {
            OrderAnswers.Close(tracked, done, isAnswer: true, files.CauseOf(numbered), Ordered.Twin.State.Clock.Hours, answer.Note);
        }

        return new(reaction);
    }

    public Handled Report(NumberedEvent numbered, MaintenanceDone done)
    {
        if (Answers.AnsweredFor(done) is { } tracked && Ordered.Twin.Refuse(done) is null)
        {
            var (marked, reported) = (tracked.Reports[0], new JobReport(numbered.Sequence, IsAnswer: false, done.Work, done.Time));

            // Orders are often closed long after the work. The report's time is then the truer, unless the wear was still high after it.
            var isTruer = marked.Time - done.Time > WallClock.Tolerance && (Ordered.Twin.Gauge is null || done.Time >= tracked.LastAdvisedAt);

            // A signal's level must be learned in any case, or its next edge would be missed.
            return (isTruer || done.Level is not null) && Ordered.Withdraw(marked.Sequence) is not null
                ? Replace(tracked, reported, numbered)
                : Confirm(tracked, reported, numbered, note: null);
        }

        var reaction = files.Teach(numbered);
        if (reaction is { Refusal: null, Moment: not null })
        {
            Answers.Report(done, files.CauseOf(numbered));
            files.Report = done.Renews && numbered.Sequence == files.Arrived.Sequence ? done : null;
        }

        return new(reaction);
    }

    /// <summary>A further report of a job that the twin has already learned.</summary>
    private Handled Confirm(TrackedOrder tracked, JobReport report, NumberedEvent numbered, string? note)
    {
        if (!tracked.Reports.Exists(each => each.IsAnswer == report.IsAnswer))
        {
            tracked.Reports.Add(report);
            tracked.Record(tracked.Order, files.CauseOf(numbered), note ?? (report.IsAnswer ? null : SameJob));
        }

        return new(new Reaction(), $"The job of {tracked.Order.Id} had been reported already, and counts once.");
    }

    /// <summary>Has the twin learn a report in place of the answer that has just been taken out of its past.</summary>
    private Handled Replace(TrackedOrder tracked, JobReport report, NumberedEvent numbered)
    {
        if (files.Teach(numbered) is not { Refusal: null } taught)
        {
            var answer = files.Log.Notable.Find(each => each.Sequence == tracked.Reports[0].Sequence);
            Ordered.Restore(new NumberedEvent(tracked.Reports[0].Sequence, answer?.Fingerprint ?? 0, files.Learned.ReadEvent(tracked.Reports[0].Sequence)!));
            return Confirm(tracked, report, numbered, note: null);
        }

        tracked.Reports.Insert(0, report);
        tracked.Record(tracked.Order with { DoneAt = report.Time.UtcDateTime }, files.CauseOf(numbered), SameJob);
        return new(taught with { IsAdviceDue = true });
    }
}
