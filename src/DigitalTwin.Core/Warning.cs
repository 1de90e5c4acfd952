namespace DigitalTwin.Core;

/// <summary>A caveat on a result: a stable code for programs and a sentence for people.</summary>
internal sealed record Warning(string Code, string Message);
