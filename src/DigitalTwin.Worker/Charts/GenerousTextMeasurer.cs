using OxyPlot;

namespace DigitalTwin.Worker.Charts;

/// <summary>OxyPlot clips a legend to the width that it measured, and its own measure is narrower than a browser's text.</summary>
internal sealed class GenerousTextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var height = base.MeasureText("Ag", fontFamily, fontSize, fontWeight).Height;
        return new OxySize((text ?? "").Sum(WidthInEms) * fontSize, height);
    }

    /// <summary>East Asian scripts, which are a full em wide, begin at U+2E80.</summary>
    private static double WidthInEms(char letter) => letter switch
    {
        >= '\u2E80' or 'm' or 'w' or 'M' or 'W' or '%' => 1,
        _ => char.IsUpper(letter) ? 0.78 : 0.58,
    };
}
