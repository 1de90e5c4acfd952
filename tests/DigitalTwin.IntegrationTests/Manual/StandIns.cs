namespace DigitalTwin.IntegrationTests.Manual;

/// <summary>Made-up files for those that the manual supposes its reader to have.</summary>
internal static class StandIns
{
    /// <summary>The contents of a file that a command names. Those of wear suit the lathe of appsettings.json.</summary>
    public static string For(string file, string command) => file switch
    {
        "tool-wear.csv" => Rows(
            "Cycle,Side teeth,,,,End teeth\n,Edge 1,,Edge 2,,Edge 1\n,Vbmax,S,Vbmax,S,Vbmax",
            row => $"{row + 1},{Wear(row)},{row},{1.1 * Wear(row)},{row},{0.5 * Wear(row)}"),
        "archive.csv" => Rows(
            "VarName,TimeString,VarValue",
            row => $"Tag{1 + row % 2},2/10/2023 5:45:{10 + row} PM,{Wear(row)}"),
        _ when command.Contains("fit life", StringComparison.Ordinal) =>
            Rows("time,failed", row => $"{100 + 17 * row},{Math.Sign(row % 4)}"),
        _ when command.Contains("fit repairs", StringComparison.Ordinal) =>
            Rows("unit,time,event", row => $"a,{100 * Math.Sqrt(row + 1)},failure"),
        _ => File.ReadAllText(Repository.File("examples/backtest/inserts.csv")),
    };

    private static double Wear(int row) => 0.01 * row + 0.003 * (row % 3);

    private static string Rows(string header, Func<int, string> row) =>
        string.Join('\n', Enumerable.Range(0, 20).Select(row).Prepend(header));
}
