using System.Security.Claims;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>Who is asking, as a principal: a user, a program, or the demo's visitor.</summary>
internal static class Caller
{
    private const string WriterRole = "writer";
    private const string StampClaim = "stamp";

    /// <param name="stamp">Of a user's password, so that a session ends when that changes.</param>
    public static ClaimsPrincipal Create(string scheme, string name, bool mayWrite, string? stamp = null)
    {
        Claim?[] claims = [new(ClaimTypes.Name, name), mayWrite ? new(ClaimTypes.Role, WriterRole) : null, stamp is null ? null : new(StampClaim, stamp)];

        // Antiforgery tokens are bound to this claim, and so outlast an edit of the user's rights.
        return new(new ClaimsIdentity(claims.OfType<Claim>().Append(new(ClaimTypes.NameIdentifier, name)), scheme));
    }

    public static bool IsKnown(this ClaimsPrincipal caller) => caller.Identity?.IsAuthenticated == true;

    public static bool CameBy(this ClaimsPrincipal caller, string scheme) => caller.Identity?.AuthenticationType == scheme;

    public static bool MayWrite(this ClaimsPrincipal caller) => caller.IsInRole(WriterRole);

    public static string? Name(this ClaimsPrincipal caller) => caller.Identity?.Name;

    public static string? Stamp(this ClaimsPrincipal caller) => caller.FindFirstValue(StampClaim);
}
