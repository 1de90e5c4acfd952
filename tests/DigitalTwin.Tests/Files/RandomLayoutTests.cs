using DigitalTwin.Testing.Histories;

namespace DigitalTwin.Tests.Files;

public sealed class RandomLayoutTests
{
    private const int Layouts = 150;

    public static TheoryData<string> Kinds => [.. LayoutTrial.Kinds];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_history_in_any_layout_gives_its_fit_or_a_question(string kind)
    {
        using var folder = new TemporaryFolder();

        var trials = Enumerable.Range(1, Layouts).Select(seed => LayoutTrial.Run(kind, seed, folder)).ToLookup(trial => trial.Result, trial => trial.Detail);

        Assert.All(trials[LayoutResult.WrongFit], Assert.Fail);
        Assert.InRange(trials[LayoutResult.SameFit].Count(), 0.9 * Layouts, Layouts);
    }
}
