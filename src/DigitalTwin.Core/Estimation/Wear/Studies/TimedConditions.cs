using DigitalTwin.Core.Events;

namespace DigitalTwin.Core.Estimation.Wear.Studies;

/// <summary>The working conditions in a row of a history. They held from the row before it up to its running time.</summary>
internal sealed record TimedConditions(double Time, IReadOnlyList<Condition> Values);
