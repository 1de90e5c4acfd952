using System.Threading.RateLimiting;
using Microsoft.AspNetCore.RateLimiting;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>The rate-limiting policies.</summary>
internal static class Limits
{
    public const string SignIns = "sign-ins";
    public const string Messages = "messages";
    public const string Solves = "solves";
    public const string TooMany = "There have been too many tries. Wait a minute.";

    /// <summary>Behind a proxy on another computer all people share one address, so this is far above the limit for one name.</summary>
    private const int MostSignInsFromOneAddress = 30;

    /// <summary>Bounds the memory that bodies take. Further messages wait, unread, and there are never more than connections.</summary>
    private const int MostMessagesAtOnce = 64;

    public static readonly TimeSpan SignInWindow = TimeSpan.FromMinutes(1);

    public static void Configure(RateLimiterOptions limits)
    {
        limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        limits.AddPolicy(SignIns, context => RateLimitPartition.GetFixedWindowLimiter(
            $"{context.Connection.RemoteIpAddress}", _ => new() { PermitLimit = MostSignInsFromOneAddress, Window = SignInWindow }));
        limits.AddConcurrencyLimiter(Messages, limit => (limit.PermitLimit, limit.QueueLimit) = (MostMessagesAtOnce, BoardServer.MostConnections));

        // One at a time, so that any number of readers take at most one core from the twins.
        limits.AddConcurrencyLimiter(Solves, limit => (limit.PermitLimit, limit.QueueLimit) = (1, BoardServer.MostConnections));
    }
}
