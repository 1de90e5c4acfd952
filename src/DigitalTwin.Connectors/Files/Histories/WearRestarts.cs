namespace DigitalTwin.Connectors.Files.Histories;

/// <summary>Tells the lives of tools that followed one another under one name from the rows of one life that are out of order.</summary>
internal static class WearRestarts
{
    /// <summary>Shuffled rows rise for two rows at a time, on average.</summary>
    private const double LeastMeanRun = 3;

    /// <summary>So many shuffled rows fall into long runs in fewer than one unit in a hundred.</summary>
    private const int ConvincingRows = 8;

    /// <summary>The cells of each life, given a unit's cells in the file's order.</summary>
    public static List<List<WearCell>> Split(List<WearCell> cells)
    {
        // A file may have the newest row first.
        var direction = cells.Zip(cells.Skip(1), (earlier, later) => Math.Sign(later.Point - earlier.Point)).Sum() < 0 ? -1 : 1;
        if (cells.Zip(cells.Skip(1)).All(step => direction * (step.Second.Point - step.First.Point) >= 0))
        {
            return [cells];
        }

        // A small step back is a slip within a life, so a new life must start in the first half of the one before.
        var runs = new List<List<WearCell>>();
        var (first, last) = (0.0, 0.0);
        foreach (var cell in direction > 0 ? cells : cells.AsEnumerable().Reverse())
        {
            if (runs.Count == 0 || cell.Point < (first + last) / 2)
            {
                runs.Add([]);
                (first, last) = (cell.Point, cell.Point);
            }

            runs[^1].Add(cell);
            last = Math.Max(last, cell.Point);
        }

        // The order of the rows is evidence enough if the runs all start at one time, or are long and go over the same times.
        var startAlike = runs.TrueForAll(run => run[0].Point == runs[0][0].Point) && runs[..^1].TrueForAll(run => run.Count > 1);
        var areLong = cells.Count >= LeastMeanRun * runs.Count && runs.TrueForAll(run => run.Count > 1);
        var overlap = runs.Max(run => run[0].Point) < runs.Min(run => (run[0].Point + run[^1].Point) / 2);
        var isPlain = (startAlike && runs[^1].Count > 1) || (areLong && overlap && cells.Count >= ConvincingRows);

        // Otherwise joining them must make the wear go back and forth much more.
        return runs.Count > 1 && (isPlain || ((startAlike || areLong) && Zigzag(cells) > 2 * runs.Sum(Zigzag))) ? runs : [cells];
    }

    /// <summary>How far the readings travel against their trend, in order of time.</summary>
    private static double Zigzag(List<WearCell> cells)
    {
        var values = cells.Where(cell => cell.HasReading).OrderBy(cell => cell.Point).Select(cell => cell.Value).ToList();
        var steps = values.Zip(values.Skip(1), (earlier, later) => later - earlier).ToList();
        return Math.Min(steps.Where(step => step > 0).Sum(), -steps.Where(step => step < 0).Sum());
    }
}
