using DigitalTwin.Core.Estimation;

namespace DigitalTwin.Testing.Ageing;

internal static class Coverage
{
    public static bool Holds(this Interval? interval, double? truth) => interval?.Lower <= truth && truth <= interval.Upper;
}
