using System.Security.Claims;
using DigitalTwin.Worker.Configuration;
using Microsoft.AspNetCore.Authorization;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>The authorization policies.</summary>
internal static class Rights
{
    public const string Write = "write";

    /// <summary>The right to read is the fallback, so a route that names no policy is not left open.</summary>
    public static void Configure(AuthorizationOptions rights, LiveConfiguration configuration)
    {
        rights.FallbackPolicy = new AuthorizationPolicyBuilder().RequireAssertion(asked => asked.User.MayRead(configuration.Current.Http)).Build();
        rights.AddPolicy(Write, policy => policy.RequireAssertion(asked => asked.User.MayWrite()));
    }

    public static bool MayRead(this ClaimsPrincipal caller, HttpOptions http) => !http.LoginToRead || caller.IsKnown();
}
