using System.Net;
using System.Text;
using DigitalTwin.Core;
using DigitalTwin.Worker.Charts;

namespace DigitalTwin.Worker.Commands.Proof;

/// <summary>An HTML report in one file, with no scripts and nothing fetched. Everything given to it is text, never markup.</summary>
internal sealed class Page(string title)
{
    private const string Style = """
        :root { color-scheme: light dark; --ink: #1b1f24; --paper: #fff; --soft: #59636e; --rule: #d8dee4; --accent: #0072b2; --warn: #fff4d6; }
        @media (prefers-color-scheme: dark) {
          :root { --ink: #e6edf3; --paper: #121212; --soft: #9aa4af; --rule: #363c44; --accent: #56b4e9; --warn: #3a3012; }
          figure svg { filter: invert(0.93) hue-rotate(180deg); }
        }
        body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); }
        body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
        h1 { font-size: 1.6rem; } h2 { font-size: 1.2rem; margin-top: 2.2rem; }
        .lead { font-size: 1.15rem; border-left: 4px solid var(--accent); padding-left: 1rem; }
        .warning { background: var(--warn); padding: 0.5rem 1rem; border-radius: 4px; }
        .table, figure { overflow-x: auto; margin: 1rem 0; }
        table { border-collapse: collapse; width: 100%; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
        th, td { text-align: left; padding: 0.35rem 0.6rem; border-bottom: 1px solid var(--rule); }
        th { color: var(--soft); font-weight: 600; vertical-align: bottom; } td:first-child { white-space: nowrap; }
        figure svg { width: 100%; min-width: 36rem; height: auto; }
        details { border-bottom: 1px solid var(--rule); padding: 0.4rem 0; } summary { cursor: pointer; }
        """;

    private readonly StringBuilder _body = new();

    public Page Heading(string text) => Add($"<h2>{Text(text)}</h2>");

    public Page Lead(string text) => Add($"<p class=\"lead\">{Text(text)}</p>");

    public Page Paragraph(string text) => Add($"<p>{Text(text)}</p>");

    public Page Warnings(IEnumerable<Warning> warnings) =>
        Add(string.Concat(warnings.Select(warning => $"<p class=\"warning\">{Text(warning.Message)}</p>")));

    public Page List(IEnumerable<string> items) => Add($"<ul>{Each("li", items)}</ul>");

    public Page Table(Grid grid)
    {
        var rows = string.Concat(grid.Rows.Select(row => $"<tr>{Each("td", row)}</tr>"));
        return Add($"<div class=\"table\"><table><thead><tr>{Each("th", grid.Headings)}</tr></thead><tbody>{rows}</tbody></table></div>");
    }

    public Page Figure(Chart chart, int height = 440) => Add($"<figure>{chart.ToSvg(height: height)}</figure>");

    /// <summary>A part that opens on a click.</summary>
    public Page Folded(string summary, Action<Page> fill)
    {
        fill(Add($"<details><summary>{Text(summary)}</summary>"));
        return Add("</details>");
    }

    public override string ToString() => $"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Text(title)}</title>
        <style>{Style}</style>
        </head>
        <body><main>
        <h1>{Text(title)}</h1>
        {_body}</main></body>
        </html>
        """;

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Each(string tag, IEnumerable<string> texts) => string.Concat(texts.Select(text => $"<{tag}>{Text(text)}</{tag}>"));

    private Page Add(string markup)
    {
        _body.AppendLine(markup);
        return this;
    }
}
