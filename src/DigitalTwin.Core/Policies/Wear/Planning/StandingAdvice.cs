namespace DigitalTwin.Core.Policies.Wear.Planning;

/// <summary>
/// Advice to maintain that has been given and not yet followed. A planner who has ordered the parts cannot use advice that comes and goes with the
/// noise, so it stands until the wear and the risk have both clearly fallen, or the question has changed.
/// </summary>
/// <param name="Question">What the advice answered.</param>
/// <param name="Risk">Of the next run, when it was first given.</param>
internal sealed record StandingAdvice(AdviceQuestion Question, double Risk)
{
    // The wear must be back under this share of the way from new to the threshold, and the risk under this share of what it was. Rules of thumb.
    private const double WearLeft = 0.5;
    private const double RiskLeft = 0.3;

    /// <summary>All levels are progress.</summary>
    public bool Holds(AdviceQuestion question, double start, double progress, double threshold, double risk) =>
        question == Question && (progress - start > WearLeft * (threshold - start) || risk > RiskLeft * Risk);
}

/// <summary>Advice is about one life, and one next order and set of conditions.</summary>
/// <param name="Born">The running time at which the life began.</param>
internal sealed record AdviceQuestion(double? Born, int Changes);
