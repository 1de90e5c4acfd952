using DigitalTwin.Connectors.Storage;

namespace DigitalTwin.Worker.Pipeline.Twins;

/// <summary>Teaches a twin one entry.</summary>
/// <returns>The work of advising, if that is due.</returns>
internal delegate Action? Lesson(HostedTwin twin, JournalEntry entry, Outputs outputs);

/// <summary>
/// Some journal entries, run on every core with the result of running them one by one. Twins in one lane see each other's evidence,
/// so they learn in the journal's order. Lanes run side by side, and so does the advising of different twins in a lane.
/// </summary>
internal sealed class Batch(bool writesPoints)
{
    private readonly Dictionary<HostedTwin, Seat> _seats = [];
    private readonly Dictionary<object, Lane> _lanes = [];

    public IEnumerable<HostedTwin> Twins => _seats.Keys;

    public IEnumerable<Outputs> Outputs => _seats.Values.Select(seat => seat.Outputs);

    public void Add(HostedTwin twin, JournalEntry entry, Fleet fleet)
    {
        if (!_seats.TryGetValue(twin, out var seat))
        {
            var key = fleet.LaneOf(twin);
            var lane = _lanes.GetValueOrDefault(key) ?? (_lanes[key] = new Lane());
            lane.Twins++;
            _seats[twin] = seat = new Seat(twin, lane, new Outputs(writesPoints), new Lock());
        }

        seat.Lane.Steps.Add((seat, entry));
    }

    public void Run(Lesson lesson)
    {
        // A core that finds no lane of its own joins one that has several twins.
        var joinings = _lanes.Values.SelectMany(lane => Enumerable.Repeat(lane, Math.Min(lane.Twins, Environment.ProcessorCount) - 1));
        EveryCore.Run([.. _lanes.Values, .. joinings], lane => lane.Work(lesson));
    }

    /// <param name="Turn">Held while the twin learns or advises.</param>
    private sealed record Seat(HostedTwin Twin, Lane Lane, Outputs Outputs, Lock Turn);

    private sealed class Lane
    {
        private readonly Lock _learning = new();
        private int _next;

        public int Twins { get; set; }

        public List<(Seat Seat, JournalEntry Entry)> Steps { get; } = [];

        public void Work(Lesson lesson)
        {
            while (LearnUntilAdviceIsDue(lesson) is var (seat, advise))
            {
                try
                {
                    advise();
                }
                finally
                {
                    seat.Turn.Exit();
                }
            }
        }

        /// <returns>The advice to give, with its twin's turn taken; null at the lane's end.</returns>
        private (Seat Seat, Action Advise)? LearnUntilAdviceIsDue(Lesson lesson)
        {
            lock (_learning)
            {
                while (_next < Steps.Count)
                {
                    var (seat, entry) = Steps[_next++];
                    lock (seat.Turn)
                    {
                        seat.Twin.Ledger.Sequence = entry.Numbered.Sequence;
                        if (lesson(seat.Twin, entry, seat.Outputs) is { } advise)
                        {
                            seat.Turn.Enter();
                            return (seat, advise);
                        }
                    }
                }

                return null;
            }
        }
    }
}
