using System.Globalization;
using System.Runtime.InteropServices;

namespace DigitalTwin.Core.Estimation.Lives;

/// <summary>Lives in order of age, with those that are alike counted together. It bounds the memory and the time that a long history takes to fit.</summary>
internal sealed class LifeTally
{
    /// <summary>Past this many different lives their ages are rounded, which moves a fit by far less than its own error.</summary>
    private const int MostExact = 500_000;

    private const int RoundedDigits = 5;

    private readonly List<Life> _lives = [];
    private bool _isRounded;

    public LifeTally(IEnumerable<Life> lives)
    {
        var limit = MostExact;
        foreach (var life in lives)
        {
            _lives.Add(_isRounded ? Round(life) : life);
            if (_lives.Count < 2 * limit)
            {
                continue;
            }

            Merge();
            if (!_isRounded && _lives.Count > MostExact)
            {
                _isRounded = true;
                foreach (ref var kept in CollectionsMarshal.AsSpan(_lives))
                {
                    kept = Round(kept);
                }

                Merge();
            }

            limit = Math.Max(limit, _lives.Count);
        }

        Merge();
        _lives.TrimExcess();
    }

    public IReadOnlyList<Life> Lives => _lives;

    public IEnumerable<Warning> Warnings => _isRounded
        ? [new("ages-rounded", string.Create(CultureInfo.InvariantCulture, $"With over {MostExact:N0} different ages, each was rounded to "
            + $"{RoundedDigits} digits."))]
        : [];

    /// <summary>An interval that rounding would close is left as it is.</summary>
    private static Life Round(Life life) => new Life(Round(life.Lower), Round(life.Upper), life.Count, Round(life.Entry)) is var rounded
        && rounded.IsExact == life.IsExact && rounded.IsPossible ? rounded : life;

    private static double Round(double age)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(age)) + 1 - RoundedDigits);
        return unit > 0 && double.IsFinite(unit) ? Math.Round(age / unit) * unit : age;
    }

    private void Merge()
    {
        var lives = CollectionsMarshal.AsSpan(_lives);
        lives.Sort(static (first, second) => first.Lower != second.Lower ? first.Lower.CompareTo(second.Lower)
            : (first.Upper, first.Entry, first.Count).CompareTo((second.Upper, second.Entry, second.Count)));
        var kept = 0;
        foreach (var life in lives)
        {
            if (kept > 0 && lives[kept - 1] with { Count = life.Count } == life)
            {
                lives[kept - 1] = life with { Count = lives[kept - 1].Count + life.Count };
            }
            else
            {
                lives[kept++] = life;
            }
        }

        CollectionsMarshal.SetCount(_lives, kept);
    }
}
