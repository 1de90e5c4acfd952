namespace DigitalTwin.Worker.Http.Access;

/// <summary>The ways in which a request can say who sends it.</summary>
internal static class Schemes
{
    /// <summary>Chooses one of the others for each request.</summary>
    public const string Any = "any";

    public const string Session = "session";
    public const string Token = "token";
    public const string Visitor = "visitor";
}
