using System.Text.Json;
using DigitalTwin.Worker.Configuration;
using DigitalTwin.Worker.Pipeline;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Authentication;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>Signing in to the board, and out.</summary>
internal sealed class SessionRoutes(PasswordGate gate, IAntiforgery antiforgery, LiveConfiguration configuration, ILogger<SessionRoutes> log) : IRoutes
{
    public const string Path = "/api/board/session";

    /// <summary>The longest name and password, with every character escaped.</summary>
    private const int LargestBodyBytes = 4096;

    public void Map(IEndpointRouteBuilder web)
    {
        web.MapRead(Path, Describe).AllowAnonymous();
        web.Map(HttpMethods.Post, Path, SignInAsync).AllowAnonymous().RequireRateLimiting(Limits.SignIns);
        web.Map(HttpMethods.Delete, Path, SignOutAsync).AllowAnonymous();
    }

    private static async Task<IResult> SignOutAsync(HttpRequest request)
    {
        await request.HttpContext.SignOutAsync(Schemes.Session);
        return Results.NoContent();
    }

    /// <summary>The parser's own complaint could quote the password.</summary>
    private static Credentials? Parse(byte[] body)
    {
        try
        {
            return JsonSerializer.Deserialize<Credentials>(body, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private IResult Describe(HttpRequest request) => Answers.Json(new
    {
        AntiforgeryToken = configuration.Current.Http.IsReadOnly ? null : antiforgery.GetAndStoreTokens(request.HttpContext).RequestToken,
    });

    private async Task<IResult> SignInAsync(HttpRequest request)
    {
        var context = request.HttpContext;
        if (Parse(await request.ReadBodyAsync(LargestBodyBytes)) is not { Name: { } name, Password: { } password })
        {
            return Answers.Error(StatusCodes.Status400BadRequest, "The body must be a JSON object with a name and a password.");
        }

        if (await gate.SignInAsync(name.Trim(), password, context.RequestAborted) is not { } user)
        {
            // The name is left out, since people type their password there by mistake.
            log.SignInRefused(context.Connection.RemoteIpAddress);
            return Answers.Error(StatusCodes.Status401Unauthorized, "The name or the password is wrong.");
        }

        await context.SignInAsync(Schemes.Session, user);
        log.SignedIn(user.Identity!.Name!, context.Connection.RemoteIpAddress);
        return Results.NoContent();
    }

    private sealed record Credentials(string? Name, string? Password);
}
