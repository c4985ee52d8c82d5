// Written by `npm run generate` from openapi/openapi.json. Do not edit.
export interface paths {
    "/.well-known/oauth-protected-resource": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Find out where an MCP client signs in (RFC 9728)
         * @description Needs no credential.
         */
        get: operations["get_well_known_oauth_protected_resource"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/.well-known/oauth-protected-resource/mcp": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Find out where an MCP client signs in (RFC 9728)
         * @description Needs no credential.
         */
        get: operations["get_well_known_oauth_protected_resource_mcp"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/.well-known/oauth-protected-resource/mcp/search": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Find out where an MCP client signs in (RFC 9728)
         * @description Needs no credential.
         */
        get: operations["get_well_known_oauth_protected_resource_mcp_search"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/.well-known/oauth-protected-resource/mcp/servers/{slug}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Find out where an MCP client signs in (RFC 9728)
         * @description Needs no credential.
         */
        get: operations["get_well_known_oauth_protected_resource_mcp_servers_slug"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/chat/completions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Call any model in OpenAI's chat protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_chat_completions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/completions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Complete a prompt, at a provider that has legacy completions
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_completions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/docs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Browse this reference
         * @description Needs no credential.
         */
        get: operations["get_docs"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/docs/reference.css": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the reference's styles
         * @description Needs no credential.
         */
        get: operations["get_docs_reference_css"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/docs/reference.js": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the reference's script
         * @description Needs no credential.
         */
        get: operations["get_docs_reference_js"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/embeddings": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Embed text with any model in OpenAI's protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_embeddings"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check that the process is alive
         * @description Needs no credential.
         */
        get: operations["get_health"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/healthz": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check that the process is alive
         * @description Needs no credential.
         */
        get: operations["get_healthz"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mcp": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Listen for an MCP session's notifications
         * @description For the revisions up to 2025-11-25. It needs the `Mcp-Session-Id` that `initialize` gave.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_mcp"];
        put?: never;
        /**
         * Send an MCP message
         * @description Streamable HTTP, in the revisions from 2025-03-26 to 2026-07-28. `/mcp` has every server, with names as `<server>__<name>`. `/mcp/search` has only the tools `search` and `execute`. `/mcp/servers/{slug}` has one server, with its names unchanged. A message that is not a request gets 202.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_mcp"];
        /**
         * Leave an MCP session
         * @description Always 405, as the protocol allows: a session holds nothing on the server, and only expires.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        delete: operations["delete_mcp"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mcp/search": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Listen for an MCP session's notifications
         * @description For the revisions up to 2025-11-25. It needs the `Mcp-Session-Id` that `initialize` gave.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_mcp_search"];
        put?: never;
        /**
         * Send an MCP message
         * @description Streamable HTTP, in the revisions from 2025-03-26 to 2026-07-28. `/mcp` has every server, with names as `<server>__<name>`. `/mcp/search` has only the tools `search` and `execute`. `/mcp/servers/{slug}` has one server, with its names unchanged. A message that is not a request gets 202.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_mcp_search"];
        /**
         * Leave an MCP session
         * @description Always 405, as the protocol allows: a session holds nothing on the server, and only expires.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        delete: operations["delete_mcp_search"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/mcp/servers/{slug}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Listen for an MCP session's notifications
         * @description For the revisions up to 2025-11-25. It needs the `Mcp-Session-Id` that `initialize` gave.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_mcp_servers_slug"];
        put?: never;
        /**
         * Send an MCP message
         * @description Streamable HTTP, in the revisions from 2025-03-26 to 2026-07-28. `/mcp` has every server, with names as `<server>__<name>`. `/mcp/search` has only the tools `search` and `execute`. `/mcp/servers/{slug}` has one server, with its names unchanged. A message that is not a request gets 202.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_mcp_servers_slug"];
        /**
         * Leave an MCP session
         * @description Always 405, as the protocol allows: a session holds nothing on the server, and only expires.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        delete: operations["delete_mcp_servers_slug"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/messages": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Call any model in Anthropic's protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_messages"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/messages/count_tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Count a request's tokens in Anthropic's protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_messages_count_tokens"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/metrics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Scrape Prometheus metrics, with KEEL_METRICS_TOKEN as the bearer token
         * @description Needs no credential.
         */
        get: operations["get_metrics"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the models that this key may use
         * @description In Gemini's shape under /v1beta, in Anthropic's with an anthropic-version header, and otherwise in OpenAI's.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/models/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a model that this key may use
         * @description In Gemini's shape under /v1beta, in Anthropic's with an anthropic-version header, and otherwise in OpenAI's.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_models_path"];
        put?: never;
        /**
         * Call any model in Gemini's protocol, as {model}:{method}
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_models_path"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/moderations": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Classify content, at a provider that has moderation
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_moderations"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/openapi.json": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get this OpenAPI document
         * @description Needs no credential.
         */
        get: operations["get_openapi_json"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/readyz": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check that requests can be served
         * @description Needs no credential.
         */
        get: operations["get_readyz"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/responses": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Call any model in OpenAI's Responses protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_responses"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/responses/compact": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Compact a conversation, at a provider that can
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_responses_compact"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/responses/input_tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Count a request's tokens in OpenAI's Responses protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_responses_input_tokens"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/responses/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a reply that was stored for this key
         * @description Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_responses_id"];
        put?: never;
        post?: never;
        /**
         * Delete a reply that was stored for this key
         * @description A provider's own copy is not deleted.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        delete: operations["delete_responses_id"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/api-keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List API keys
         * @description Needs a project key with scope `admin`.
         */
        get: operations["get_v1_api_keys"];
        put?: never;
        /**
         * Create an API key
         * @description It has this key's subject and context, and does not outlast it.
         *
         *     Needs a project key with scope `admin`.
         */
        post: operations["post_v1_api_keys"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/api-keys/derive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Derive a short-lived key from this one
         * @description It spends from this key's limits as well as its own, and ends when this key does.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_api_keys_derive"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/api-keys/derived/{id}/revoke": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Revoke a derived key
         * @description A `client` or `agent` key may revoke itself, if it is derived, and the keys derived from it.
         *
         *     Needs a project key with scope `client` or `agent` or `admin`, or a user with role `owner` or `admin`.
         */
        post: operations["post_v1_api_keys_derived_id_revoke"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/api-keys/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Change an API key
         * @description Needs a project key with scope `admin`.
         */
        patch: operations["patch_v1_api_keys_id"];
        trace?: never;
    };
    "/v1/api-keys/{id}/revoke": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Revoke an API key
         * @description Needs a project key with scope `admin`.
         */
        post: operations["post_v1_api_keys_id_revoke"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/audit/checkpoints/verify": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check a checkpoint's signature, head, timestamp and published copies
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_audit_checkpoints_verify"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/audit/integrity": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check a project's whole chain, and its permits and checkpoints against it
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_audit_integrity"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/login": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Sign in
         * @description Needs no credential.
         */
        post: operations["post_v1_auth_login"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/logout": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * End the token in use
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        post: operations["post_v1_auth_logout"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/me": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the signed-in user
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_auth_me"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/methods": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Find out which OIDC issuer is trusted
         * @description Needs no credential.
         */
        get: operations["get_v1_auth_methods"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/oidc/finish": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Finish a sign-in at the OIDC issuer
         * @description Needs no credential.
         */
        post: operations["post_v1_auth_oidc_finish"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/oidc/start": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Begin a sign-in at the OIDC issuer
         * @description Needs no credential.
         */
        post: operations["post_v1_auth_oidc_start"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/password": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change your password
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        post: operations["post_v1_auth_password"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/capture-erasures": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Erase the captures of a call, a session, a subject or the whole project
         * @description It also covers calls that are still open. It goes on the chain as `capture.erased`.
         *
         *     Needs a project key with scope `admin`, or a user with role `owner` or `admin`.
         */
        post: operations["post_v1_capture_erasures"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/capture-sessions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List captured sessions, the latest first
         * @description Needs a user with role `owner` or `admin`.
         */
        get: operations["get_v1_capture_sessions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/capture-sessions/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a session's calls in order, as a conversation
         * @description The reading goes on the chain as `capture.read`.
         *
         *     Needs a user with role `owner` or `admin`.
         */
        get: operations["get_v1_capture_sessions_id"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/captures/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read a call's request and replies, by its permit's id
         * @description The reading goes on the chain as `capture.read`.
         *
         *     Needs a user with role `owner` or `admin`.
         */
        get: operations["get_v1_captures_id"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/chat/completions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Call any model in OpenAI's chat protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_chat_completions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/completions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Complete a prompt, at a provider that has legacy completions
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_completions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/compliance/exports": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List exports, newest first
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_compliance_exports"];
        put?: never;
        /**
         * Start a signed export
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        post: operations["post_v1_compliance_exports"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/compliance/exports/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get an export
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_compliance_exports_id"];
        put?: never;
        post?: never;
        /**
         * Delete an export, or stop one that is running
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_compliance_exports_id"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/compliance/exports/{id}/download": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Download an export's signed bytes
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_compliance_exports_id_download"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/compliance/exports/{id}/manifest": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get an export's signed manifest
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_compliance_exports_id_manifest"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/compliance/keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the public keys that verify evidence
         * @description Needs no credential.
         */
        get: operations["get_v1_compliance_keys"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/control-plane/aliases": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List model aliases
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_control_plane_aliases"];
        put?: never;
        /**
         * Point an alias at a provider's model
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_control_plane_aliases"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/control-plane/aliases/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete a model alias
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_control_plane_aliases_id"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/control-plane/budget-envelopes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List budget envelopes
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_control_plane_budget_envelopes"];
        put?: never;
        /**
         * Create a budget envelope
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_control_plane_budget_envelopes"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/control-plane/budget-envelopes/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Rename, resize, pause or resume a budget envelope
         * @description Needs a user with role `owner` or `admin`.
         */
        patch: operations["patch_v1_control_plane_budget_envelopes_id"];
        trace?: never;
    };
    "/v1/dashboard/observability/chargeback": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Download spend by project, subject, team and model as CSV
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_dashboard_observability_chargeback"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/dashboard/observability/summary": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get cost metrics
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_dashboard_observability_summary"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/dashboard/observability/usage": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get spend and decisions over time, and by provider, model, subject and team
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_dashboard_observability_usage"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/embeddings": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Embed text with any model in OpenAI's protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_embeddings"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/execute": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call from a provider's payload
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_execute"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/executions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call in no provider's shape
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_executions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/executions/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read what became of a call
         * @description Needs a project key with scope `client` or `admin` or `agent`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_executions_id"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/governance/events": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List governance events, newest first
         * @description On a long chain a page may be short, or empty, and still have a `next_cursor`. Only null is the end.
         *
         *     Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_governance_events"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/governance/events/stream": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Follow governance events as they happen
         * @description Each frame has the event id as `id`, its type as `event` and a GovernanceEvent as `data`.
         *
         *     Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_governance_events_stream"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/governance/events/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a governance event
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_governance_events_id"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/integrity/checkpoint-public-key": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the public key of new checkpoints
         * @description Needs no credential.
         */
        get: operations["get_v1_integrity_checkpoint_public_key"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/integrity/checkpoints": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List checkpoints, newest first
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_integrity_checkpoints"];
        put?: never;
        /**
         * Sign the chain's head now
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        post: operations["post_v1_integrity_checkpoints"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/integrity/checkpoints/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a checkpoint, as keel-verify reads it
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_integrity_checkpoints_id"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/integrity/permit-binding-public-keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the public keys of permits and closures
         * @description Needs no credential.
         */
        get: operations["get_v1_integrity_permit_binding_public_keys"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Submit a governed call to be made in the background
         * @description A denied job is accepted too, with the status `failed`. A throttled one gets 429, and is no job.
         *
         *     Needs a project key with scope `client` or `admin` or `agent`.
         */
        post: operations["post_v1_jobs"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/callback-secret": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the secret that signs the project's job callbacks
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin`.
         */
        get: operations["get_v1_jobs_callback_secret"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/callback-secret/rotate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Replace the callback secret
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin`.
         */
        post: operations["post_v1_jobs_callback_secret_rotate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a job
         * @description Needs a project key with scope `client` or `admin` or `agent`, or a user with role `owner` or `admin`.
         */
        get: operations["get_v1_jobs_id"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/result": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a job's execution envelope, as the exact bytes that its closure signs
         * @description Needs a project key with scope `client` or `admin` or `agent`, or a user with role `owner` or `admin`.
         */
        get: operations["get_v1_jobs_id_result"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/limits": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show each limit's cap, what is spent and held, and when it resets
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_limits"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/decide": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * See what a tool call would get
         * @description It runs nothing, gives no permit and uses no limit.
         *
         *     Needs a project key with scope `client` or `agent` or `admin`.
         */
        post: operations["post_v1_mcp_decide"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/local-servers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the names of the MCP servers in the operator's file
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_mcp_local_servers"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/servers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List MCP servers
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_mcp_servers"];
        put?: never;
        /**
         * Add an MCP server, and pin its definitions
         * @description A server that does not answer is saved too, with the cause in `health`, and pinned when it first does.
         *
         *     Needs a project key with scope `admin`, or a user with role `owner` or `admin`.
         */
        post: operations["post_v1_mcp_servers"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/servers/{slug}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get an MCP server
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_mcp_servers_slug"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Change an MCP server
         * @description If the server has headers, a new `upstream_url` must come with `headers`.
         *
         *     Needs a project key with scope `admin`, or a user with role `owner` or `admin`.
         */
        patch: operations["patch_v1_mcp_servers_slug"];
        trace?: never;
    };
    "/v1/mcp/servers/{slug}/archive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Remove an MCP server, with its credentials and pins
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin`.
         */
        post: operations["post_v1_mcp_servers_slug_archive"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/servers/{slug}/changes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List an MCP server's changed and new definitions, which are withheld
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_mcp_servers_slug_changes"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/servers/{slug}/changes/accept": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Accept changed and new definitions
         * @description If the server no longer offers one of them, the reply is a 409 and none is accepted.
         *
         *     Needs a project key with scope `admin`, or a user with role `owner` or `admin`.
         */
        post: operations["post_v1_mcp_servers_slug_changes_accept"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/servers/{slug}/prompts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List an MCP server's prompts
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_mcp_servers_slug_prompts"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/servers/{slug}/refresh": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Test an MCP server now, and look for changed definitions
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin`.
         */
        post: operations["post_v1_mcp_servers_slug_refresh"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/servers/{slug}/tools": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List an MCP server's tools
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_mcp_servers_slug_tools"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/servers/{slug}/tools/{tool}:call": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Call a tool, with no MCP client
         * @description If the server answers with a JSON-RPC error, the reply is a 424.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_mcp_servers_slug_tools_tool_call"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mcp/sign-in": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * See who may use MCP with a token of the OIDC issuer
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_mcp_sign_in"];
        /**
         * Let people use MCP with a token of the OIDC issuer
         * @description Needs a user with role `owner` or `admin`.
         */
        put: operations["put_v1_mcp_sign_in"];
        post?: never;
        /**
         * Let nobody use MCP with a token
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_mcp_sign_in"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/messages": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Call any model in Anthropic's protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_messages"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/messages/count_tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Count a request's tokens in Anthropic's protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_messages_count_tokens"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the models that this key may use
         * @description In Gemini's shape under /v1beta, in Anthropic's with an anthropic-version header, and otherwise in OpenAI's.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/models/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a model that this key may use
         * @description In Gemini's shape under /v1beta, in Anthropic's with an anthropic-version header, and otherwise in OpenAI's.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1_models_path"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/moderations": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Classify content, at a provider that has moderation
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_moderations"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/names": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Look up the names of keys, users, policies and envelopes
         * @description An id with no name is left out. Only a user is told the addresses of users, and an `agent` key only its own name.
         *
         *     Needs a project key with scope `client` or `admin` or `approval` or `agent`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_names"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List permits, newest first
         * @description Needs a project key with scope `client` or `admin` or `approval` or `agent`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_permits"];
        put?: never;
        /**
         * Ask for a permit
         * @description Allow, deny and challenge all answer 200. A throttle answers 429 with `Retry-After`.
         *
         *     Needs a project key with scope `client` or `admin` or `agent`.
         */
        post: operations["post_v1_permits"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/dry-run": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * See what a request would get, and which conditions match it
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        post: operations["post_v1_permits_dry_run"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/export": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Download permits now, unsigned
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_permits_export"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a permit
         * @description Needs a project key with scope `client` or `admin` or `approval` or `agent`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_permits_id"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/{id}/attest": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Approve or reject a challenged permit
         * @description An approval that the limits no longer have room for answers 409, and the permit keeps waiting.
         *
         *     Needs a project key with scope `approval`, or a user with role `owner` or `admin` or `approver`.
         */
        post: operations["post_v1_permits_id_attest"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/{id}/bundle": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a permit with its events, or with `signed` as an export and its manifest
         * @description Needs a project key with scope `client` or `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_permits_id_bundle"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/{id}/evidence": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the evidence attached to a permit, oldest first
         * @description Needs a project key with scope `client` or `admin` or `approval` or `agent`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_permits_id_evidence"];
        put?: never;
        /**
         * Attach evidence to a permit
         * @description Needs a project key with scope `client` or `admin` or `approval`, or a user with role `owner` or `admin` or `approver`.
         */
        post: operations["post_v1_permits_id_evidence"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/{id}/lineage": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a permit's ancestors and descendants
         * @description Needs a project key with scope `client` or `admin` or `approval` or `agent`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_permits_id_lineage"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/{id}/request": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Read the request of a call that awaits approval
         * @description Needs a user with role `owner` or `admin` or `approver`.
         */
        get: operations["get_v1_permits_id_request"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/{id}/revoke": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Revoke a permit, and release its hold
         * @description A `client` or `agent` key may revoke its own.
         *
         *     Needs a project key with scope `admin` or `client` or `agent`, or a user with role `owner` or `admin`.
         */
        post: operations["post_v1_permits_id_revoke"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/{id}/usage": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a permit's usage
         * @description Needs a project key with scope `client` or `admin` or `approval` or `agent`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_permits_id_usage"];
        put?: never;
        /**
         * Report what a permit's call used
         * @description A `client` or `agent` key may report on its own permits.
         *
         *     Needs a project key with scope `admin` or `client` or `agent`.
         */
        post: operations["post_v1_permits_id_usage"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/permits/{id}/usage/verify": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Record a finding about a usage report
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin`.
         */
        post: operations["post_v1_permits_id_usage_verify"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/policies": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List policies, in the order in which they run
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_policies"];
        put?: never;
        /**
         * Create a policy
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_policies"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/policies/backtest": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * See which recorded decisions a draft would change
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        post: operations["post_v1_policies_backtest"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/policies/check": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Show a draft's warnings, and how often each rule would have matched lately
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        post: operations["post_v1_policies_check"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/policies/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a policy
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_policies_id"];
        put?: never;
        post?: never;
        /**
         * Delete a policy
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_policies_id"];
        options?: never;
        head?: never;
        /**
         * Change a policy
         * @description Needs a user with role `owner` or `admin`.
         */
        patch: operations["patch_v1_policies_id"];
        trace?: never;
    };
    "/v1/policies/{id}/archive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Archive a policy
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_policies_id_archive"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/policies/{id}/versions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a policy's versions, newest first
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_policies_id_versions"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/policy-activity": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show each policy's warnings, and how often each rule matched lately
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_policy_activity"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/policy-fields": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the fields and values that recent requests had
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_policy_fields"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/policy-templates": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List policy templates
         * @description Needs no credential.
         */
        get: operations["get_v1_policy_templates"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/policy-templates/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a policy template
         * @description Needs no credential.
         */
        get: operations["get_v1_policy_templates_id"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List your projects
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects"];
        put?: never;
        /**
         * Create a project
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/alerts": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List alerts
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_alerts"];
        put?: never;
        /**
         * Create an alert
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_alerts"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/alerts/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete an alert and its history
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_projects_project_id_alerts_id"];
        options?: never;
        head?: never;
        /**
         * Change an alert
         * @description Needs a user with role `owner` or `admin`.
         */
        patch: operations["patch_v1_projects_project_id_alerts_id"];
        trace?: never;
    };
    "/v1/projects/{project_id}/alerts/{id}/deliveries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the deliveries of an alert
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_alerts_id_deliveries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/alerts/{id}/rotate-secret": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Replace the secret that signs an alert
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_alerts_id_rotate_secret"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/alerts/{id}/test": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send a test message
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_alerts_id_test"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/api-keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a project's API keys
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_api_keys"];
        put?: never;
        /**
         * Create a project's API key
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_api_keys"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/api-keys/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Change a project's API key
         * @description Needs a user with role `owner` or `admin`.
         */
        patch: operations["patch_v1_projects_project_id_api_keys_id"];
        trace?: never;
    };
    "/v1/projects/{project_id}/api-keys/{id}/revoke": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Revoke a project's API key
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_api_keys_id_revoke"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/apply-config": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Apply a keel.yaml
         * @description Sets a project's providers, models, prices, policies and limits in one commit, or not at all. `config` is the file as JSON, without `tests` and with each `${NAME}` filled in. Nothing is written when nothing differs.
         *
         *     Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_apply_config"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/apply-policy-template/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Create a policy from a template
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_apply_policy_template_id"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/callback-keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the keys that may sign usage reports
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_callback_keys"];
        put?: never;
        /**
         * Register a key that may sign usage reports
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_callback_keys"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/callback-keys/{id}/revoke": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Revoke a key that signs usage reports
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_callback_keys_id_revoke"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/capture": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * See which calls are captured
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_capture"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Choose which calls are captured, and for how long
         * @description Needs a user with role `owner` or `admin`.
         */
        patch: operations["patch_v1_projects_project_id_capture"];
        trace?: never;
    };
    "/v1/projects/{project_id}/firewall": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the prompt firewall's rules in force
         * @description Needs a project key with scope `admin`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_firewall"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/members": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a project's members, and the owners
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_members"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/members/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Add a user to a project
         * @description Needs a user with role `owner` or `admin`.
         */
        put: operations["put_v1_projects_project_id_members_id"];
        post?: never;
        /**
         * Remove a user from a project
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_projects_project_id_members_id"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List models, with their prices and limits
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/models/lookup": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Show how any model would be priced
         * @description The model need not be listed. The reply then says what would be assumed, or that it has no price.
         *
         *     Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_models_lookup"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/policy": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a project's overrides
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_policy"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /**
         * Change a project's overrides
         * @description Needs a user with role `owner` or `admin`.
         */
        patch: operations["patch_v1_projects_project_id_policy"];
        trace?: never;
    };
    "/v1/projects/{project_id}/price-lists": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the price lists that a project has loaded
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_price_lists"];
        put?: never;
        /**
         * Load a newer price list
         * @description It replaces the project's list of the same format. A model that it lacks keeps the price that ships with Keel.
         *
         *     Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_price_lists"];
        /**
         * Return to the price list that ships with Keel
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_projects_project_id_price_lists"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/prices": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List a project's own prices
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_prices"];
        /**
         * Set a project's own price for a model
         * @description Needs a user with role `owner` or `admin`.
         */
        put: operations["put_v1_projects_project_id_prices"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/prices/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Return a model to its list price
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_projects_project_id_prices_id"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/providers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List providers and which have a key
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_providers"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/providers/{provider}/key": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /**
         * Store a provider's key and settings
         * @description Replaces all of the settings, so that a stored key is never sent to a new address. It saves whatever `problems` it finds, and does not call the provider: `POST …/test` does.
         *
         *     Needs a user with role `owner` or `admin`.
         */
        put: operations["put_v1_projects_project_id_providers_provider_key"];
        post?: never;
        /**
         * Delete a provider's key and settings
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_projects_project_id_providers_provider_key"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/providers/{provider}/test": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Check a provider's address, key and prices
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_projects_project_id_providers_provider_test"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/virtual-models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List virtual models
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_virtual_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/projects/{project_id}/virtual-models/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a virtual model
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_projects_project_id_virtual_models_name"];
        /**
         * Create or replace a virtual model
         * @description Needs a user with role `owner` or `admin`.
         */
        put: operations["put_v1_projects_project_id_virtual_models_name"];
        post?: never;
        /**
         * Delete a virtual model
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_projects_project_id_virtual_models_name"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/provider-kinds": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the kinds of provider and their settings
         * @description Needs a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_provider_kinds"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/anthropic": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call in the provider's own shape
         * @description The payload's shape picks the provider's endpoint.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_anthropic"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/anthropic/v1/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List one provider's models that this key may use
         * @description Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1_proxy_anthropic_v1_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/anthropic/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call at one of the provider's own paths
         * @description Takes the paths of chat, Responses, compaction, completions, Messages, Gemini, embeddings, moderation, images, audio and token counting. Any other is 404.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_anthropic_path"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/google": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call in the provider's own shape
         * @description The payload's shape picks the provider's endpoint.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_google"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/google/v1beta/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List one provider's models that this key may use
         * @description Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1_proxy_google_v1beta_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/google/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call at one of the provider's own paths
         * @description Takes the paths of chat, Responses, compaction, completions, Messages, Gemini, embeddings, moderation, images, audio and token counting. Any other is 404.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_google_path"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/meta": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call in the provider's own shape
         * @description The payload's shape picks the provider's endpoint.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_meta"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/meta/v1/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List one provider's models that this key may use
         * @description Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1_proxy_meta_v1_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/meta/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call at one of the provider's own paths
         * @description Takes the paths of chat, Responses, compaction, completions, Messages, Gemini, embeddings, moderation, images, audio and token counting. Any other is 404.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_meta_path"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/openai": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call in the provider's own shape
         * @description The payload's shape picks the provider's endpoint.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_openai"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/openai/v1/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List one provider's models that this key may use
         * @description Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1_proxy_openai_v1_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/openai/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call at one of the provider's own paths
         * @description Takes the paths of chat, Responses, compaction, completions, Messages, Gemini, embeddings, moderation, images, audio and token counting. Any other is 404.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_openai_path"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/xai": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call in the provider's own shape
         * @description The payload's shape picks the provider's endpoint.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_xai"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/xai/v1/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List one provider's models that this key may use
         * @description Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1_proxy_xai_v1_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/xai/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call at one of the provider's own paths
         * @description Takes the paths of chat, Responses, compaction, completions, Messages, Gemini, embeddings, moderation, images, audio and token counting. Any other is 404.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_xai_path"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/public/status/summary": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the health of the server and its providers
         * @description Needs no credential.
         */
        get: operations["get_v1_public_status_summary"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/ready": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check that requests can be served
         * @description Needs no credential.
         */
        get: operations["get_v1_ready"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/requests/{id}/timeline": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a request's timeline
         * @description Needs a project key with scope `client` or `admin` or `agent`, or a user with role `owner` or `admin` or `approver` or `auditor`.
         */
        get: operations["get_v1_requests_id_timeline"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/responses": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Call any model in OpenAI's Responses protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_responses"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/responses/compact": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Compact a conversation, at a provider that can
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_responses_compact"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/responses/input_tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Count a request's tokens in OpenAI's Responses protocol
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_responses_input_tokens"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/responses/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a reply that was stored for this key
         * @description Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1_responses_id"];
        put?: never;
        post?: never;
        /**
         * Delete a reply that was stored for this key
         * @description A provider's own copy is not deleted.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        delete: operations["delete_v1_responses_id"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/users": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List users
         * @description Needs a user with role `owner` or `admin`.
         */
        get: operations["get_v1_users"];
        put?: never;
        /**
         * Create a user
         * @description Needs a user with role `owner` or `admin`.
         */
        post: operations["post_v1_users"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/users/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Remove a user
         * @description Needs a user with role `owner`.
         */
        delete: operations["delete_v1_users_id"];
        options?: never;
        head?: never;
        /**
         * Change a user's role or password
         * @description Needs a user with role `owner`.
         */
        patch: operations["patch_v1_users_id"];
        trace?: never;
    };
    "/v1/version": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get the server's version
         * @description Needs no credential.
         */
        get: operations["get_v1_version"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1beta/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List the models that this key may use
         * @description In Gemini's shape under /v1beta, in Anthropic's with an anthropic-version header, and otherwise in OpenAI's.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1beta_models"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1beta/models/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Get a model that this key may use
         * @description In Gemini's shape under /v1beta, in Anthropic's with an anthropic-version header, and otherwise in OpenAI's.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        get: operations["get_v1beta_models_path"];
        put?: never;
        /**
         * Call any model in Gemini's protocol, as {model}:{method}
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1beta_models_path"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1beta/{path}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Call any model in Gemini's protocol, as {model}:{method}
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1beta_path"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        Alert: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            name: string;
            /** @enum {string} */
            format: "standard" | "slack";
            events: components["schemas"]["AlertEvent"][];
            /** @description Percentages of a budget's cap. */
            budget_thresholds: number[];
            /** @description After a message, more events of its kind wait this long, and then go as one. */
            debounce_seconds: number;
            enabled: boolean;
            /** @description The rest of the URL is never shown, since it may be a secret. */
            url_origin: string;
            /** Format: date-time */
            created_at: string;
        };
        AlertChange: {
            name?: string;
            /** @enum {string} */
            format?: "standard" | "slack";
            events?: components["schemas"]["AlertEvent"][];
            /** @description Percentages of a budget's cap. */
            budget_thresholds?: number[];
            /** @description After a message, more events of its kind wait this long, and then go as one. */
            debounce_seconds?: number;
            enabled?: boolean;
            /** Format: uri */
            url?: string;
        };
        AlertDelivery: {
            /**
             * Format: uuid
             * @description Sent as `webhook-id`.
             */
            id: string;
            /** Format: uuid */
            project_id: string;
            /** Format: uuid */
            alert_id: string;
            /**
             * @example budget.threshold_reached
             * @example permit.denied
             * @example approval.requested
             * @example integrity.damage_detected
             * @example alert.test
             */
            event: string;
            body: string;
            /** @enum {string} */
            status: "pending" | "delivered" | "failed" | "cancelled";
            attempts: {
                /** Format: date-time */
                at: string;
                status_code: number | null;
                error: string | null;
            }[];
            next_attempt_at: string | null;
            /** Format: date-time */
            created_at: string;
        };
        /** @enum {string} */
        AlertEvent: "budget.threshold_reached" | "permit.denied" | "approval.requested" | "integrity.damage_detected";
        AlertWithSecret: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            name: string;
            /** @enum {string} */
            format: "standard" | "slack";
            events: components["schemas"]["AlertEvent"][];
            /** @description Percentages of a budget's cap. */
            budget_thresholds: number[];
            /** @description After a message, more events of its kind wait this long, and then go as one. */
            debounce_seconds: number;
            enabled: boolean;
            /** @description The rest of the URL is never shown, since it may be a secret. */
            url_origin: string;
            /** Format: date-time */
            created_at: string;
            /** @description Signs each delivery. Shown only here. */
            secret: string;
        };
        ApiKey: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            prefix: string;
            name: string | null;
            description: string | null;
            /** @enum {string} */
            scope: "client" | "admin" | "approval" | "agent";
            subject: {
                type: string;
                id: string;
            } | null;
            limits: components["schemas"]["KeyLimits"] | null;
            context: {
                [key: string]: unknown;
            };
            created_by: string | null;
            /** Format: date-time */
            created_at: string;
            revoked_at: string | null;
            last_used_at: string | null;
            expires_at: string | null;
        };
        /** @description A field that is given is replaced whole, and null clears it. */
        ApiKeyPatch: {
            name?: string | null;
            description?: string | null;
            limits?: components["schemas"]["KeyLimits"] | null;
            context?: {
                [key: string]: unknown;
            } | null;
        };
        AppliedConfig: {
            /** @description False for a dry run, and when nothing differs. */
            applied: boolean;
            changes: components["schemas"]["ConfigChange"][];
            /** @description What the project has and the configuration does not name. It stays. */
            kept: {
                /** @enum {string} */
                kind: "provider" | "model" | "price" | "mcp_server" | "policy" | "key";
                name: string;
            }[];
            backtest: components["schemas"]["Backtest"] | null;
            /** @description What in the rules is valid, but will not do what it seems to. The rules decide as they are written. */
            warnings: components["schemas"]["PolicyWarning"][];
            /** @description Shown only here. */
            created_keys?: {
                name: string;
                /** Format: uuid */
                id: string;
                raw_key: string;
            }[];
        };
        ApplyConfig: {
            config: components["schemas"]["Configuration"];
            /**
             * @description In each section that is given, remove what it does not name.
             * @default false
             */
            prune?: boolean;
            /**
             * @description Change nothing, and add a backtest if the rules differ.
             * @default false
             */
            dry_run?: boolean;
            /** @description Where the backtest begins. By default, seven days ago. */
            backtest_from?: string;
        };
        ApprovalRequirement: {
            /** @constant */
            type: "org_role";
            /** @enum {string} */
            role: "owner" | "admin" | "approver";
            timeout_seconds?: number;
            min_approvals?: number;
            /** @description Also bars the request's subject, and whoever made its key or holds a key that it made. */
            separation_of_duties?: boolean;
        } | {
            /** @constant */
            type: "user";
            user_id: string;
            timeout_seconds?: number;
            min_approvals?: number;
            /** @description Also bars the request's subject, and whoever made its key or holds a key that it made. */
            separation_of_duties?: boolean;
        } | {
            /** @constant */
            type: "service_principal";
            service_principal_id: string;
            timeout_seconds?: number;
            min_approvals?: number;
            /** @description Also bars the request's subject, and whoever made its key or holds a key that it made. */
            separation_of_duties?: boolean;
        };
        Attestation: {
            /** @enum {string} */
            attestation_type: "approve" | "reject";
            /** @description A label. The credential says who the reviewer is. */
            attestor?: string | null;
            rationale?: string | null;
            evidence_url?: string | null;
        };
        AuditBundle: {
            /** @constant */
            bundle_type: "audit_export_bundle";
            /** @enum {number} */
            schema_version: 1 | 2;
            /** Format: uuid */
            project_id: string;
            record_count: number;
            records: ({
                permit: {
                    [key: string]: unknown;
                };
            } & {
                [key: string]: unknown;
            })[];
            chain_entries?: {
                [key: string]: unknown;
            }[];
        } & {
            [key: string]: unknown;
        };
        Backtest: {
            /** Format: uuid */
            project_id: string;
            /** Format: date-time */
            from: string;
            to: string | null;
            /** @description What in the rules is valid, but will not do what it seems to. The rules decide as they are written. */
            warnings: components["schemas"]["PolicyWarning"][];
            /** @description How many were decided again. */
            permits: number;
            /** @description The window holds more than `max_permits`, and the oldest were used. */
            truncated: boolean;
            /** @description How many of those are MCP calls whose decision rests on a comparison of arguments that was not made at the time. No argument is kept, so they count as unchanged. */
            unjudged: number;
            /** @description How many would get another decision. */
            changed: number;
            /** @description What was charged or is still held; for a request that never ran, its worst case. */
            changed_spend_usd_micros: number;
            recorded_spend_usd_micros: number;
            /** @description How many would keep their decision under other constraints. */
            constraints_changed: number;
            transitions: {
                /** @enum {string} */
                from: "allow" | "deny" | "throttle" | "challenge";
                /** @enum {string} */
                to: "allow" | "deny" | "throttle" | "challenge";
                permits: number;
                /** @description What was charged or is still held; for a request that never ran, its worst case. */
                spend_usd_micros: number;
            }[];
            changes: {
                /** Format: uuid */
                permit_id: string;
                /** Format: date-time */
                created_at: string;
                subject: {
                    type: string;
                    id: string;
                };
                provider: string;
                model: string;
                /** @description What was charged or is still held; for a request that never ran, its worst case. */
                spend_usd_micros: number;
                recorded: components["schemas"]["BacktestRuling"];
                draft: components["schemas"]["BacktestRuling"];
            }[];
        };
        BacktestRequest: {
            /** Format: uuid */
            project_id: string;
            /** @description One policy, to run after those in force. */
            policy_json?: components["schemas"]["PolicyDocument"];
            /**
             * Format: uuid
             * @description The policy whose place `policy_json` takes.
             */
            policy_id?: string;
            /** @description A whole set of policies, in place of all those in force. `id` names one in the results. */
            policies?: {
                id?: string;
                policy_json: components["schemas"]["PolicyDocument"];
            }[];
            /** @description In place of all the overrides in force. */
            overrides?: components["schemas"]["OverridesInput"];
            /** @description By key id, limits in place of those that each permit recorded. */
            key_limits?: {
                [key: string]: components["schemas"]["KeyLimits"] | null;
            };
            /** @description Inclusive. By default, seven days before `to`. */
            from?: string;
            /** @description Exclusive. By default, there is no end. */
            to?: string;
            /** @default 100000 */
            max_permits?: number;
            /**
             * @description How many changed decisions to list.
             * @default 100
             */
            max_changes?: number;
        };
        BacktestRuling: {
            /** @enum {string} */
            decision: "allow" | "deny" | "throttle" | "challenge";
            reason_code: string;
            message: string;
            policy_id: string | null;
            rule_index: number | null;
            max_output_tokens: number | null;
        };
        BudgetEnvelope: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            name: string;
            total_budget_usd_micros: number;
            is_active: boolean;
            reserved_budget_usd_micros: number;
            spent_budget_usd_micros: number;
            /** @description Below zero after an overrun, or when the total was lowered. */
            remaining_budget_usd_micros: number;
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            updated_at: string;
        };
        BudgetEnvelopePatch: {
            name?: string;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            total_budget_usd_micros?: number;
            is_active?: boolean;
        };
        /** @description The tightest money cap in each window; also flat, as `daily_cost_usd_micros_cap`, `remaining_daily_cost_usd_micros` and `day_to_date_spend_usd_micros`. */
        Budgets: {
            /** @constant */
            schema_version: 1;
            /** @constant */
            currency_unit: "usd_micros";
            estimated_cost_usd_micros: number | null;
            request?: {
                current_spend: number;
                cap: number;
                remaining: number;
            };
            daily?: {
                current_spend: number;
                cap: number;
                remaining: number;
            };
            weekly?: {
                current_spend: number;
                cap: number;
                remaining: number;
            };
            monthly?: {
                current_spend: number;
                cap: number;
                remaining: number;
            };
            quarterly?: {
                current_spend: number;
                cap: number;
                remaining: number;
            };
        } & {
            [key: string]: number;
        };
        Call: {
            /**
             * @description A call is `cancelled` if its caller left before the end, or its key was revoked.
             * @enum {string}
             */
            outcome: "running" | "succeeded" | "failed" | "cancelled";
            /** @description Keel's cache answered, so the provider was not called. */
            cached: boolean;
            /** @description The provider's HTTP status, if it answered. */
            provider_status: number | null;
            /** @description From sending the request to the end of the reply. */
            duration_ms: number | null;
            /** @description From sending the request to a stream's first output. */
            first_token_ms: number | null;
            /** @description Why it failed, or that it was cancelled because its key was revoked. */
            failure: {
                cause: components["schemas"]["FailureCause"];
                message: string;
                /** @description What to try. */
                advice: string;
            } | null;
        };
        CallbackKey: {
            /** @description What reports give as `signature_key_id`. */
            key_id: string;
            public_key: string;
            /** Format: uuid */
            project_id: string;
            /** Format: date-time */
            created_at: string;
            revoked_at: string | null;
        };
        CallbackSecret: {
            /** @description For any Standard Webhooks library. */
            secret: string;
        };
        Capture: {
            /** Format: uuid */
            permit_id: string;
            /** Format: date-time */
            created_at: string;
            /**
             * @description `tool` is any request to an MCP server.
             * @enum {string}
             */
            kind: "model" | "tool";
            provider: string;
            model: string;
            /** @enum {string} */
            decision: "allow" | "deny" | "challenge";
            /** @description How it went. Null unless it was allowed. */
            call: components["schemas"]["Call"] | null;
            input_tokens: number | null;
            output_tokens: number | null;
            cost_usd_micros: number | null;
            /** @description What the request adds to the conversation. */
            asked: components["schemas"]["CapturedPart"][];
            answered: components["schemas"]["CapturedPart"][];
            bodies: {
                /** @description As it was sent to the provider, or would have been. */
                request: components["schemas"]["CapturedBody"] | null;
                /** @description As it came from the provider. */
                provider_reply: components["schemas"]["CapturedBody"] | null;
                /** @description As Keel passed it on, or wrote it. */
                client_reply: components["schemas"]["CapturedBody"] | null;
            };
            session_id: string;
            /** Format: date-time */
            expires_at: string;
        };
        /**
         * @example {
         *       "subject": {
         *         "type": "user",
         *         "id": "42"
         *       }
         *     }
         */
        CaptureErasure: {
            /** Format: uuid */
            permit_id?: string;
            session_id?: string;
            subject?: {
                type: string;
                id: string;
            };
            /** @constant */
            all?: true;
        };
        CaptureSession: {
            id: string;
            /** @description The header or field that named it. Null if its history did. */
            named_by: string | null;
            subject_type: string;
            subject_id: string;
            models: string[];
            /** Format: date-time */
            started_at: string;
            /** Format: date-time */
            last_call_at: string;
            calls: number;
            /** @description With those that were denied. */
            failed_calls: number;
            cost_usd_micros: number;
        };
        CaptureSessionCalls: {
            items: components["schemas"]["CapturedCall"][];
            next_cursor: string | null;
            session: components["schemas"]["CaptureSession"];
        };
        CaptureSetting: {
            /**
             * @description `failures` are calls that failed or were denied. A call whose caller left is neither.
             * @enum {string}
             */
            mode: "off" | "all" | "failures" | "sample";
            /** @description The share of calls that `sample` keeps. */
            sample_percent: number;
            /** @description It applies to what is already stored too. */
            retention_days: number;
            /** @description Calls that should have been captured, but could not be stored. */
            dropped_calls: number;
            last_dropped_at: string | null;
        };
        /**
         * @example {
         *       "mode": "failures",
         *       "retention_days": 7
         *     }
         */
        CaptureSettingChange: {
            /**
             * @description `failures` are calls that failed or were denied. A call whose caller left is neither.
             * @enum {string}
             */
            mode?: "off" | "all" | "failures" | "sample";
            /** @description The share of calls that `sample` keeps. */
            sample_percent?: number;
            /** @description It applies to what is already stored too. */
            retention_days?: number;
        };
        CapturedBody: {
            media_type: string;
            /** @description Of the original. */
            size_bytes: number;
            /** @description Of the bytes that are stored. */
            sha256: string;
            /** @description The permit's `final_request_hash`, or the closure's digest. */
            signed_sha256: string | null;
            /**
             * @description `altered`: Keel changed the copy, so it cannot match. `unsigned`: no digest was signed for it.
             * @enum {string}
             */
            check: "matches" | "differs" | "altered" | "unsigned";
            /** @description `withheld`: it could not be masked, so none of it is stored. */
            alterations: ("masked" | "cut" | "withheld")[];
            /** @enum {string} */
            encoding: "utf8" | "base64";
            content: string;
        };
        CapturedCall: {
            /** Format: uuid */
            permit_id: string;
            /** Format: date-time */
            created_at: string;
            /**
             * @description `tool` is any request to an MCP server.
             * @enum {string}
             */
            kind: "model" | "tool";
            provider: string;
            model: string;
            /** @enum {string} */
            decision: "allow" | "deny" | "challenge";
            /** @description How it went. Null unless it was allowed. */
            call: components["schemas"]["Call"] | null;
            input_tokens: number | null;
            output_tokens: number | null;
            cost_usd_micros: number | null;
            /** @description What the request adds to the conversation. */
            asked: components["schemas"]["CapturedPart"][];
            answered: components["schemas"]["CapturedPart"][];
            bodies: {
                /** @description As it was sent to the provider, or would have been. */
                request: components["schemas"]["CheckedBody"] | null;
                /** @description As it came from the provider. */
                provider_reply: components["schemas"]["CheckedBody"] | null;
                /** @description As Keel passed it on, or wrote it. */
                client_reply: components["schemas"]["CheckedBody"] | null;
            };
        };
        CapturedPart: {
            /** @enum {string} */
            role: "system" | "user" | "assistant" | "tool";
            /** @enum {string} */
            type: "text" | "reasoning" | "tool_call" | "tool_result" | "other" | "error";
            /** @description A tool call's arguments. For `other`, such as an image, only what it is. */
            text: string;
            tool?: string;
            /**
             * @description The text goes on in the body that it was read from.
             * @constant
             */
            cut?: true;
        };
        ChainIntegrity: {
            ok: boolean;
            entries_checked: number;
            permits_checked: number;
            checkpoints_checked: number;
            /** @description Stores of published checkpoints that could not be read, and so were not compared. */
            unreachable_stores: string[];
            problem_count: number;
            /** @description The first 100. */
            problems: components["schemas"]["IntegrityProblem"][];
        };
        CheckedBody: {
            media_type: string;
            /** @description Of the original. */
            size_bytes: number;
            /** @description Of the bytes that are stored. */
            sha256: string;
            /** @description The permit's `final_request_hash`, or the closure's digest. */
            signed_sha256: string | null;
            /**
             * @description `altered`: Keel changed the copy, so it cannot match. `unsigned`: no digest was signed for it.
             * @enum {string}
             */
            check: "matches" | "differs" | "altered" | "unsigned";
            /** @description `withheld`: it could not be masked, so none of it is stored. */
            alterations: ("masked" | "cut" | "withheld")[];
        };
        Checkpoint: {
            /** Format: uuid */
            checkpoint_id: string;
            /** Format: uuid */
            project_id: string;
            /** Format: date-time */
            computed_at: string;
            chain_heads: {
                [key: string]: {
                    sequence_number: number;
                    last_record_hash: string;
                };
            };
            /** @description Of the entries since the checkpoint before. */
            chain_integrity: {
                ok: boolean;
                first_sequence_number: number;
                problem_count: number;
            };
            keel_version: string;
            composite_hash: string;
            signature: string;
            public_key: string;
            key_id: string;
            statement_signature: string;
            /** @description The first receipt again, for readers that know only one. */
            tsa?: components["schemas"]["TimestampReceipt"];
            tsa_receipts?: components["schemas"]["TimestampReceipt"][];
        };
        CheckpointPublicKey: {
            /** @constant */
            algorithm: "ed25519";
            /** @description `ed25519:` and the key in base64. */
            public_key: string;
            key_id: string;
            /** @constant */
            scope: "integrity_checkpoints";
        };
        CheckpointRecord: {
            /** Format: uuid */
            checkpoint_id: string;
            sequence_number: number;
            /** Format: date-time */
            computed_at: string;
            /**
             * @description `none` if no store or timestamp authority was configured.
             * @enum {string}
             */
            anchor_status: "none" | "pending" | "anchored";
            /**
             * @example [
             *       "folder",
             *       "bucket"
             *     ]
             */
            published_to: string[];
            timestamped: boolean;
            /** @description Why the last try failed. It will be made again. */
            anchor_error: string | null;
            checkpoint: components["schemas"]["Checkpoint"];
        };
        CheckpointVerification: {
            /** Format: uuid */
            checkpoint_id: string;
            ok: boolean;
            checks: {
                /** @enum {string} */
                name: "signature" | "chain" | "timestamp" | "folder" | "bucket";
                ok: boolean;
                message: string;
            }[];
        };
        Condition: {
            field: string;
            /** @enum {string} */
            op: "eq" | "neq" | "in" | "not_in" | "gt" | "gte" | "lt" | "lte" | "contains" | "exists" | "starts_with" | "ends_with" | "matches_regex" | "matches_model" | "within_folder" | "len_gt" | "len_gte" | "len_lt" | "len_lte";
            value?: (string | number | boolean | null) | (string | number | boolean | null)[];
        } | {
            all: components["schemas"]["Condition"][];
        } | {
            any: components["schemas"]["Condition"][];
        } | {
            not: components["schemas"]["Condition"];
        } | {
            logic: {
                [key: string]: unknown;
            };
        };
        ConfigChange: {
            /** @enum {string} */
            kind: "provider" | "model" | "price" | "mcp_server" | "policy" | "key";
            name: string;
            /**
             * @description A policy moves in the running order.
             * @enum {string}
             */
            action: "create" | "update" | "remove" | "move";
            /** @description A secret is shown as "(secret)". */
            differences: components["schemas"]["ConfigDifference"][];
        };
        ConfigDifference: {
            /** @example rules[0].params.cap_micros */
            path: string;
            /** @description Absent for what is new. */
            before?: unknown;
            /** @description Absent for what goes. */
            after?: unknown;
        };
        ConfigKey: {
            /**
             * @description For a new key; client unless given.
             * @enum {string}
             */
            scope?: "client" | "agent";
            /** @description Dollars and a period, such as 5/day, or a list of them. */
            budget?: string | number | unknown[];
            requests_per_minute?: number;
            /** @description Each with its snapshots. A name may begin with its provider, and end in `*`. */
            models?: string[];
            /** @description MCP tools, as `<server>__<tool>`. A name may end in `*`. An empty list allows none. */
            tools?: string[];
            /** @description Labels such as `team`, which every request with the key has. They win over a request's own. */
            context?: {
                [key: string]: unknown;
            };
        };
        ConfigLimit: {
            /** @description In dollars, with at most six decimals. */
            usd: number | string;
            /**
             * @description A period in UTC, `total` for all time, or `request` for each request alone.
             * @enum {string}
             */
            window: "request" | "daily" | "weekly" | "monthly" | "quarterly" | "total";
            /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
            per?: string;
            if?: components["schemas"]["Condition"];
            /** @description Replies carry a warning once this share is spent. */
            warn_at_pct?: number;
            /** @description Calls go to a cheaper model once this share is spent. */
            downgrade?: {
                at_pct: number;
                to: string;
            };
        };
        ConfigMcpServer: {
            display_name?: string | null;
            /**
             * Format: uri
             * @description Stored encrypted. Its user, password and query, and a token in its path, are shown as `***`.
             */
            upstream_url?: string;
            /** @description Sent with every request. The values are stored encrypted, and never shown again. */
            headers?: {
                [key: string]: string;
            };
            /** @description Without it, streamable HTTP is tried and then SSE. */
            transport?: ("streamable_http" | "sse" | "streamable-http") | null;
            /** @description In place of `upstream_url`: a name in the operator's KEEL_MCP_SERVERS_FILE. */
            local?: string;
            /** @description Agents cannot see or call a server that is not enabled. */
            enabled?: boolean;
            /** @description Serve changed and new definitions without a review. */
            trust_changes?: boolean;
            /** @description In dollars, for one call of each tool. Any other tool is free. */
            prices?: {
                [key: string]: number | string;
            } | null;
        };
        ConfigPolicy: {
            name: string;
            description?: string;
            /** @default true */
            enabled?: boolean;
            rules: components["schemas"]["PolicyRule"][];
        };
        ConfigProvider: {
            /** @description Optional only for the kind openai-compatible. Quotes, `NAME=` and `Bearer` are dropped. */
            api_key?: string;
            /** @description The provider's name if that is a kind, and otherwise openai-compatible. */
            kind?: components["schemas"]["ProviderKind"];
            /** @description Which of OpenAI's protocols it speaks. Translated calls use the first. */
            protocols?: ("openai.chat" | "openai.responses")[];
            /** @description What GET /v1/models lists for it. Others can still be called. */
            models?: string[];
            /** @description For Azure: the version of the dated API. Without it, the v1 API is used. */
            api_version?: string;
            /** @description For Bedrock. */
            region?: string;
            /** @description For Bedrock: requests are then signed, with raw_key as the secret access key. */
            access_key_id?: string;
            base_url?: string | null;
            /** @description For Bedrock, with temporary credentials. */
            session_token?: string;
            headers?: components["schemas"]["HeaderRules"];
        };
        Configuration: {
            /**
             * @description The version of this file's format.
             * @enum {unknown}
             */
            version: 1 | "1";
            providers?: {
                [key: string]: components["schemas"]["ConfigProvider"];
            } | null;
            /** @description Names that callers may ask for: aliases and virtual models. */
            models?: {
                [key: string]: string | components["schemas"]["VirtualModelDefinition"];
            } | null;
            /** @description In dollars, by provider/model, provider/* or provider/*unlisted. */
            prices?: {
                [key: string]: {
                    per_million_tokens?: {
                        /** @description In dollars, with at most six decimals. */
                        input: number | string;
                        /** @description In dollars, with at most six decimals. */
                        output: number | string;
                        /** @description In dollars, with at most six decimals. */
                        cache_read?: number | string;
                        /** @description In dollars, with at most six decimals. */
                        cache_write?: number | string;
                        /** @description In dollars, with at most six decimals. */
                        cache_write_1h?: number | string;
                        /** @description In dollars, with at most six decimals. */
                        reasoning?: number | string;
                        /** @description In dollars, with at most six decimals. */
                        input_audio?: number | string;
                        /** @description In dollars, with at most six decimals. */
                        cache_read_audio?: number | string;
                        /** @description In dollars, with at most six decimals. */
                        input_image?: number | string;
                        /** @description In dollars, with at most six decimals. */
                        output_audio?: number | string;
                        /** @description In dollars, with at most six decimals. */
                        output_image?: number | string;
                    };
                    /** @description In dollars, with at most six decimals. */
                    per_million_characters?: number | string;
                    /** @description In dollars, with at most six decimals. */
                    per_audio_hour?: number | string;
                    /** @description In dollars, with at most six decimals. */
                    per_image?: number | string;
                    /** @description In dollars, with at most six decimals. */
                    per_web_search?: number | string;
                    /** @description In dollars, with at most six decimals. */
                    per_preview_search?: number | string;
                    /** @description In dollars, with at most six decimals. */
                    per_file_search?: number | string;
                    /** @description In dollars, with at most six decimals. */
                    per_code_session?: number | string;
                    /** @description In dollars, with at most six decimals. */
                    per_maps_search?: number | string;
                    /** @description In dollars, with at most six decimals. */
                    per_x_search?: number | string;
                    /** @description In dollars, with at most six decimals. */
                    per_request?: number | string;
                    /** @description In place of the catalogue's. */
                    context_window?: number;
                    /** @description In place of the catalogue's. */
                    max_output_tokens?: number;
                };
            } | null;
            /** @description MCP servers by slug. Their tools are named <slug>__<tool>. */
            mcp_servers?: {
                [key: string]: components["schemas"]["ConfigMcpServer"];
            } | null;
            /** @description They run in this order. */
            policies?: components["schemas"]["ConfigPolicy"][] | null;
            /** @description Caps on spending. They run after the policies. */
            limits?: components["schemas"]["ConfigLimit"][] | null;
            /** @description API keys by name, with their own limits. A missing one is created. */
            keys?: {
                [key: string]: components["schemas"]["ConfigKey"] | null;
            } | null;
        };
        Constraints: {
            /** @constant */
            schema_version: 1;
            max_output_tokens?: number;
            redact?: string[];
        };
        CostSummary: {
            window: components["schemas"]["MetricsWindow"];
            totals: {
                spend_usd_micros: number;
                spend_usd: number;
                request_count: number;
                error_count: number;
                /** @description Requests that were denied or errored. */
                failure_count: number;
                permit_count: number;
                permit_decisions: {
                    allow: number;
                    deny: number;
                    challenge: number;
                };
            };
            breakdowns: {
                spend_by_project: {
                    /** Format: uuid */
                    project_id: string;
                    spend_usd_micros: number;
                    spend_usd: number;
                }[];
                spend_by_provider: {
                    provider: string;
                    spend_usd_micros: number;
                    spend_usd: number;
                }[];
                spend_by_model: {
                    provider: string;
                    model: string;
                    spend_usd_micros: number;
                    spend_usd: number;
                }[];
                request_counts_by_status: {
                    /** @enum {string} */
                    status: "allowed" | "challenged" | "denied" | "completed" | "errored" | "cancelled" | "expired";
                    count: number;
                }[];
                permit_decisions_by_project: {
                    /** Format: uuid */
                    project_id: string;
                    allow: number;
                    deny: number;
                    challenge: number;
                }[];
                failure_reasons: components["schemas"]["ReasonCount"][];
            };
            latency: {
                /** @constant */
                available: false;
                source: string;
                reason: string;
            };
        };
        CreatedApiKey: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            prefix: string;
            name: string | null;
            description: string | null;
            /** @enum {string} */
            scope: "client" | "admin" | "approval" | "agent";
            subject: {
                type: string;
                id: string;
            } | null;
            limits: components["schemas"]["KeyLimits"] | null;
            context: {
                [key: string]: unknown;
            };
            created_by: string | null;
            /** Format: date-time */
            created_at: string;
            revoked_at: string | null;
            last_used_at: string | null;
            expires_at: string | null;
            /** @description What in the rules is valid, but will not do what it seems to. The rules decide as they are written. */
            warnings?: components["schemas"]["PolicyWarning"][];
            /** @description Shown only here. */
            raw_key: string;
        };
        CreatedDerivedKey: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            subject: {
                type: string;
                id: string;
            } | null;
            limits: components["schemas"]["KeyLimits"] | null;
            context: {
                [key: string]: unknown;
            };
            /** Format: date-time */
            created_at: string;
            revoked_at: string | null;
            /** @constant */
            scope: "agent";
            /** Format: uuid */
            parent_id: string;
            /** Format: date-time */
            expires_at: string;
            /** @description Shown only here. */
            raw_key: string;
        };
        Credentials: {
            email: string;
            password: string;
            /** @description From this user's last sign-in here. With it, other people's wrong guesses do not count. */
            device_token?: string | null;
        };
        DerivedKey: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            subject: {
                type: string;
                id: string;
            } | null;
            limits: components["schemas"]["KeyLimits"] | null;
            context: {
                [key: string]: unknown;
            };
            /** Format: date-time */
            created_at: string;
            revoked_at: string | null;
            /** @constant */
            scope: "agent";
            /** Format: uuid */
            parent_id: string;
            /** Format: date-time */
            expires_at: string;
        };
        DryRun: {
            /** @enum {string} */
            decision: "allow" | "deny" | "challenge";
            /** @enum {string} */
            display_decision: "allow" | "deny" | "challenge" | "throttle";
            /** @description The reason code as it was signed. */
            reason: string;
            /** @description As `reason`, until a review has ended. */
            reason_code: string;
            message: string;
            display_reason: string;
            reason_detail: {
                category: string;
                kind: string;
                outcome: string;
                outcome_detail: components["schemas"]["OutcomeDetail"];
            };
            outcome_detail: components["schemas"]["OutcomeDetail"];
            /** @enum {string} */
            decision_source: "policy" | "project_overrides" | "built_in";
            decision_details: {
                /** @enum {string} */
                decision: "allow" | "deny" | "challenge";
                code: string;
                deny_code: string | null;
                reason: string;
            };
            metadata: {
                policy_id: string;
                policy_version: string;
                /** Format: date-time */
                evaluated_at: string;
            };
            rule: components["schemas"]["RuleSource"] | null;
            actions: {
                type: string;
                message: string;
            }[];
            constraints: components["schemas"]["Constraints"] | null;
            budgets: components["schemas"]["Budgets"] | null;
            limits: components["schemas"]["LimitState"][];
            warnings: {
                code: string;
                message: string;
                source: components["schemas"]["RuleSource"] | null;
            }[];
            previews: {
                would: string;
                code: string;
                message: string;
                source: components["schemas"]["RuleSource"] | null;
            }[];
            estimated_cost_usd: number | null;
            projected_cost: {
                amount_micros: number;
                /** @constant */
                currency: "USD";
            } | null;
            budget_envelope: components["schemas"]["EnvelopeReservation"] | null;
            /** @enum {string} */
            status: "evaluated" | "awaiting_attestation" | "attested" | "rejected" | "dispatched" | "closed" | "completed" | "expired" | "revoked";
            delegation_depth: number;
            routing: {
                [key: string]: unknown;
            } | null;
            /** @constant */
            dry_run: true;
            /** Format: uuid */
            project_id: string;
            existing_permit_id: string | null;
            /** @enum {string} */
            replay_outcome: "fresh" | "would_reuse_existing";
            /** @description What in the rules is valid, but will not do what it seems to. The rules decide as they are written. */
            draft_warnings?: components["schemas"]["PolicyWarning"][];
            trace: components["schemas"]["RuleTrace"][];
        };
        DryRunRequest: {
            /** Format: uuid */
            project_id: string;
            idempotency_key?: string | null;
            subject: components["schemas"]["Subject"];
            action: {
                name: string;
                attributes?: {
                    [key: string]: unknown;
                };
            };
            resource: {
                type: string;
                id: string;
                attributes: {
                    provider: string;
                    model: string;
                    operation: string;
                    modality?: string | null;
                    execution_mode?: ("sync" | "async" | "realtime" | "stream") | null;
                    estimated_input_tokens?: number | null;
                    estimated_output_tokens?: number | null;
                    max_output_tokens_requested?: number | null;
                    /** @description Recorded only. */
                    routing?: {
                        [key: string]: unknown;
                    } | null;
                    /** @description For rules about tools. */
                    tool_names?: string[];
                    /** @description For loop detection: equal for near-identical requests. */
                    similarity_digest?: string;
                } & {
                    [key: string]: unknown;
                };
            };
            context?: {
                [key: string]: unknown;
            } | null;
            parent_permit_id?: string | null;
            budget_envelope_id?: string | null;
            session_id?: string | null;
            /** @description Accepted and not recorded: `subject` says who is asking. */
            identity?: {
                [key: string]: unknown;
            } | null;
            custom_metadata?: {
                [key: string]: unknown;
            } | null;
            conditions?: null;
            authority_envelope?: null;
            usage_limits?: null;
            /** @description Decides it as an MCP call with these arguments, which are not stored. The provider is then `mcp`, the model `<server>__<tool>` and the operation `mcp.tool.call`. */
            arguments?: {
                [key: string]: unknown;
            };
            /**
             * Format: uuid
             * @description Users only: the key to ask as.
             */
            key_id?: string;
            /** @description Users only: rules to try in place of those in force. */
            draft?: components["schemas"]["PolicyDraft"];
        };
        /** @description The totals are the envelope's just after the decision. */
        EnvelopeReservation: {
            /** Format: uuid */
            envelope_id: string;
            /** @enum {string} */
            reservation_status: "not_reserved" | "reserved" | "settled" | "released";
            estimated_cost_usd_micros: number | null;
            correction_usd_micros: number | null;
            total_budget_usd_micros: number;
            reserved_budget_usd_micros: number;
            spent_budget_usd_micros: number;
            /** @description Below zero after an overrun, or when the total was lowered. */
            remaining_budget_usd_micros: number;
        };
        Error: {
            error: {
                /** @description Stable: branch on this, not on the message. */
                code: string;
                /** @description What is wrong, where, and what to do. */
                message: string;
                /** @description The input at fault, as a dotted path. */
                field?: string;
                details?: {
                    [key: string]: unknown;
                } | null;
            } & {
                [key: string]: unknown;
            };
        } & {
            [key: string]: unknown;
        };
        /** @enum {string} */
        EventCategory: "permit" | "execution" | "policy" | "budget" | "access" | "evidence" | "operations";
        /** @enum {string} */
        EventSeverity: "info" | "warning" | "critical";
        ExecuteRequest: {
            project_id?: string | null;
            identity?: {
                subject?: components["schemas"]["Subject"];
            } | null;
            /** @description Labels for rules to read, such as `tier`. No provider sees them. */
            context?: {
                [key: string]: unknown;
            } | null;
            metadata?: {
                keel_parent_permit_id?: string | null;
                keel_session_id?: string | null;
            } | null;
            /** @description Found from the model if left out. */
            provider?: string | null;
            /**
             * @description A model id or an alias.
             * @example gpt-4o-mini
             */
            model: string;
            /** @description The provider's own payload. */
            input: {
                [key: string]: unknown;
            };
        };
        Execution: {
            id: string;
            /** @constant */
            object: "execution";
            /** Format: date-time */
            created_at: string;
            /** @enum {string} */
            status: "completed" | "denied" | "failed";
            /** @description The same as the HTTP status. */
            status_code: number;
            output: {
                content: components["schemas"]["ExecutionContent"][];
                embeddings?: number[][];
            } | null;
            output_assets: components["schemas"]["OutputAsset"][];
            routing: components["schemas"]["ExecutionRouting"];
            governance: {
                /** Format: uuid */
                permit_id: string;
                /** @enum {string} */
                decision: "allow" | "deny" | "challenge";
                reason: string;
                actions: {
                    type: string;
                    message: string;
                }[];
                constraints: components["schemas"]["Constraints"] | null;
                budgets: components["schemas"]["Budgets"] | null;
            };
            usage: {
                input_tokens: number;
                output_tokens: number;
                total_tokens: number;
                /** @description Null for a model with no price. */
                cost_usd_micros: number | null;
                /** @description The provider reported no final usage, so this is an estimate. */
                estimated_final: boolean;
                metrics: {
                    meter: string;
                    unit: string;
                    quantity: number;
                    estimated: boolean;
                    metadata: {
                        [key: string]: unknown;
                    };
                }[];
            };
            timing: {
                /** Format: date-time */
                started_at: string;
                /** Format: date-time */
                completed_at: string;
                duration_ms: number;
            };
            error: {
                code: string;
                message: string;
                /** @enum {string} */
                stage: "permit" | "dispatch";
                /** @description The provider's own status. */
                status_code?: number;
                provider_code?: string;
                details?: {
                    [key: string]: unknown;
                };
            } | null;
            /** @description On a throttle only. */
            permit?: {
                /** Format: uuid */
                permit_id: string;
                /** @constant */
                decision: "throttled";
                reason_code: string;
                message: string;
                outcome_detail: components["schemas"]["OutcomeDetail"];
            };
            /** @description On /v1/execute only. */
            resolved?: {
                provider: string;
                model: string;
                alias: string | null;
            };
        };
        ExecutionContent: {
            /** @constant */
            type: "text";
            /** @constant */
            role: "assistant";
            text: string;
        } | {
            /** @constant */
            type: "tool_call";
            /** @constant */
            role: "assistant";
            id: string | null;
            name: string;
            /** @description JSON text. */
            arguments: string;
        };
        ExecutionInput: {
            /** @enum {string} */
            type: "text" | "json" | "image" | "audio" | "video" | "file" | "binary";
            role?: ("system" | "developer" | "user" | "assistant") | null;
            text?: string | null;
            json?: unknown;
            asset?: components["schemas"]["InputAsset"] | null;
        };
        ExecutionRecord: {
            request_id: string;
            /** @description Of the last attempt. */
            permit: components["schemas"]["Permit"];
            routing: {
                requested_provider: string | null;
                requested_model: string | null;
                selected_provider: string;
                selected_model: string;
                /**
                 * @example explicit_request
                 * @example model_alias
                 * @example default_model
                 * @example fallback
                 * @example budget_downgrade
                 */
                reason_code: string;
                fallback_occurred: boolean;
                /** @description Names the target's edits, if they changed the request. */
                edits_digest?: string;
                attempts: {
                    /** Format: uuid */
                    permit_id: string;
                    provider: string;
                    model: string;
                    /** @enum {string} */
                    status: "running" | "awaiting_approval" | "completed" | "denied" | "failed";
                    closure_status: ("closed" | "client_disconnected" | "provider_error" | "timeout" | "dispatch_error" | "provider_digest_missing" | "client_digest_missing" | "missing_closure") | null;
                }[];
            };
            /** @description A job's place in its queue is on GET /v1/jobs/{id}. */
            queue: null;
            execution: {
                id: string;
                /** @enum {string} */
                status: "running" | "awaiting_approval" | "completed" | "denied" | "failed";
                closure_status: ("closed" | "client_disconnected" | "provider_error" | "timeout" | "dispatch_error" | "provider_digest_missing" | "client_digest_missing" | "missing_closure") | null;
                /** Format: date-time */
                started_at: string;
                completed_at: string | null;
            };
            /** @description Of all the attempts together. */
            usage: components["schemas"]["ExecutionUsage"];
        };
        ExecutionRequest: {
            /** @enum {string} */
            operation: "generate.text" | "embed.text" | "understand.image" | "transcribe.audio" | "generate.image" | "edit.image" | "generate.audio";
            mode?: ("sync" | "stream") | null;
            /** @description Give either this or `inputs`. */
            messages?: {
                /** @enum {string} */
                role: "system" | "developer" | "user" | "assistant";
                content: string;
            }[] | null;
            inputs?: components["schemas"]["ExecutionInput"][] | null;
            parameters?: {
                max_output_tokens?: number | null;
                temperature?: number | null;
                top_p?: number | null;
            } | null;
            /** @description More fields for the payload, under the name of the provider that they are for. */
            provider_options?: {
                [key: string]: {
                    [key: string]: unknown;
                };
            } | null;
            mask?: components["schemas"]["InputAsset"] | null;
            image_options?: {
                size?: string;
                quality?: string;
                n?: number;
                background?: string;
                output_format?: string;
                output_compression?: number;
                moderation?: string;
            } | null;
            project_id?: string | null;
            identity?: {
                subject?: components["schemas"]["Subject"];
            } | null;
            /** @description Labels for rules to read, such as `tier`. No provider sees them. */
            context?: {
                [key: string]: unknown;
            } | null;
            metadata?: {
                keel_parent_permit_id?: string | null;
                keel_session_id?: string | null;
            } | null;
            routing?: components["schemas"]["RoutingRequest"] | null;
        };
        ExecutionRouting: {
            requested_provider: string | null;
            requested_model: string | null;
            selected_provider: string;
            selected_model: string;
            /**
             * @example explicit_request
             * @example model_alias
             * @example default_model
             * @example fallback
             * @example budget_downgrade
             */
            reason_code: string;
            fallback_occurred: boolean;
            /** @description Names the target's edits, if they changed the request. */
            edits_digest?: string;
        };
        ExecutionUsage: {
            input_tokens: number;
            output_tokens: number;
            total_tokens: number;
            /** @description Null for a model with no price. */
            cost_usd_micros: number | null;
            /** @description The provider reported no final usage, so this is an estimate. */
            estimated_final: boolean;
        };
        Export: {
            /** Format: uuid */
            export_id: string;
            /** Format: uuid */
            project_id: string;
            /** @enum {string} */
            export_type: "full_audit" | "permits" | "usage" | "governance_events" | "financial_reconciliation" | "vanta_evidence" | "soc2_evidence" | "hipaa_audit" | "access_review" | "incident_evidence";
            /** @enum {string} */
            format: "json" | "jsonl" | "csv";
            compress_gzip: boolean;
            include_chain_entries: boolean;
            filters: {
                [key: string]: unknown;
            };
            /** @enum {string} */
            status: "queued" | "running" | "completed" | "failed";
            /** @description The name under which the completed file downloads. */
            file_path: string | null;
            size_bytes: number | null;
            manifest: components["schemas"]["ExportManifest"] | null;
            download_url: string;
            manifest_url: string;
            /** Format: date-time */
            created_at: string;
            started_at: string | null;
            completed_at: string | null;
            error_message: string | null;
        };
        ExportFilters: {
            /** @description Included. */
            created_at_from?: string;
            /** @description Not included. */
            created_at_to?: string;
            /** Format: uuid */
            permit_id?: string;
            /** @description Or the id of its execution. */
            request_id?: string;
            policy_id?: string;
            provider?: string;
            model?: string;
            subject_id?: string;
            subject_type?: string;
            /** @enum {string} */
            decision_type?: "allow" | "deny" | "challenge" | "review" | "throttle";
            event_type?: string;
            /** @enum {string} */
            category?: "permit" | "execution" | "policy" | "budget" | "access" | "evidence" | "operations";
            /** @enum {string} */
            severity?: "info" | "warning" | "critical";
            /**
             * @description Of financial_reconciliation; `day` if absent.
             * @enum {string}
             */
            period?: "day" | "week" | "month";
            /** @description Of soc2_evidence; 25 if absent. */
            sample_size?: number;
            /** @description Of access_review. False leaves out users' addresses, and is all that a client key may ask for. */
            include_email_addresses?: boolean;
            /** @description False leaves out the policy snapshots, and the signed permits beside the chain. */
            include_replay_evidence?: boolean;
        };
        ExportManifest: {
            /** Format: uuid */
            export_id: string;
            /** Format: uuid */
            project_id: string;
            export_type: string;
            /** @enum {string} */
            format: "json" | "jsonl" | "csv" | "zip";
            compressed: boolean;
            record_count: number;
            /** @description `sha256:` and the digest of the file as delivered. */
            content_hash: string;
            /** @description The unbroken run of the chain that the file holds, if it holds one. */
            chain_range: {
                first_sequence_number: number;
                last_sequence_number: number;
                /** @description Null if that entry is missing. */
                last_record_hash: string | null;
            } | null;
            chain_integrity: components["schemas"]["ChainIntegrity"];
            filters_hash: string;
            keel_version: string;
            /** Format: date-time */
            signed_at: string;
            signature: string;
            public_key: string;
            key_id: string;
            statement_signature: string;
        } & {
            [key: string]: unknown;
        };
        /** @enum {string} */
        FailureCause: "unreachable" | "timeout" | "key_refused" | "quota_exhausted" | "not_found" | "rate_limited" | "too_large" | "request_refused" | "provider_error" | "bad_reply" | "cut_short" | "server_stopped" | "never_sent" | "key_revoked" | "tool_error" | "result_blocked" | "unrecorded";
        FirewallCustomRule: {
            id: string;
            name?: string;
            /**
             * @description RE2 syntax. Begin with (?i) to ignore case.
             * @example (?i)project bluebird
             */
            pattern: string;
            /**
             * @default block
             * @constant
             */
            action: "block";
            /** @description By default, all but `tool_definition`. */
            origins?: components["schemas"]["FirewallTextOrigin"][];
        };
        FirewallCustomRuleInput: {
            id: string;
            name?: string;
            /**
             * @description RE2 syntax. Begin with (?i) to ignore case.
             * @example (?i)project bluebird
             */
            pattern: string;
            /**
             * @default block
             * @constant
             */
            action?: "block";
            /** @description By default, all but `tool_definition`. */
            origins?: components["schemas"]["FirewallTextOrigin"][];
        };
        /** @enum {string} */
        FirewallExtraDetector: "jwt_like" | "connection_string_like" | "password_like" | "iban_like" | "email_like" | "phone_number_like" | "url_sharing_site";
        FirewallRule: {
            id: string;
            name: string;
            /** @enum {string} */
            category: "credential" | "identifier" | "prompt_attack" | "resource" | "custom";
            /** @enum {string} */
            source: "baseline" | "strict" | "extra" | "custom";
            /**
             * @description `block`, unless the server's operator has made an exception.
             * @enum {string}
             */
            action: "block" | "record" | "exempt";
            /** @description Whose text it reads. */
            origins: components["schemas"]["FirewallTextOrigin"][];
            /** @description For a custom rule. */
            pattern: string | null;
        };
        FirewallRules: {
            /** @enum {string} */
            profile: "baseline" | "strict";
            items: components["schemas"]["FirewallRule"][];
            /** @description All that a project may add, or name in a redaction rule. */
            extra_detectors: {
                id: components["schemas"]["FirewallExtraDetector"];
                name: string;
            }[];
        };
        /** @enum {string} */
        FirewallTextOrigin: "system" | "user" | "assistant" | "tool_result" | "tool_definition";
        /** @enum {string} */
        FirewallToolResults: "block" | "mask";
        GovernanceEvent: {
            event_id: string;
            event_type: string;
            category: components["schemas"]["EventCategory"];
            severity: string;
            /** @constant */
            schema_version: 1;
            /** Format: uuid */
            project_id: string;
            /** Format: date-time */
            occurred_at: string;
            /** Format: date-time */
            created_at: string;
            payload: {
                [key: string]: unknown;
            };
            chain_scope: string;
            sequence_number: number;
            prev_hash: string;
            record_hash: string;
            request_id: string | null;
            permit_id: string | null;
            decision: string | null;
            outcome: string | null;
            provider: string | null;
            model: string | null;
            operation: string | null;
            surface: string | null;
            source_stage: string | null;
            /** @description `root` or `child`, for an event about a permit. */
            lineage_type: string | null;
            trace_id: string | null;
            span_id: string | null;
            actor_id: string | null;
            actor_type: string | null;
            resource_type: string | null;
            resource_id: string | null;
        };
        HeaderRules: {
            /** @description Sent with every request. The values are stored encrypted, and never shown again. */
            set?: {
                [key: string]: string;
            };
            /** @description The caller's headers that the provider should see. */
            forward?: string[];
            /** @description Headers that Keel would send, and should not. */
            remove?: string[];
        };
        InputAsset: {
            /** @enum {string} */
            source: "url" | "base64";
            url?: string | null;
            base64?: string | null;
            mime_type?: string | null;
            filename?: string | null;
        };
        IntegrityProblem: {
            /** @enum {string} */
            code: "entry_missing" | "entry_altered" | "payload_altered" | "link_broken" | "closure_invalid" | "head_mismatch" | "chain_truncated" | "permit_missing" | "permit_unrecorded" | "permit_altered" | "permit_state_altered" | "attachment_altered" | "snapshot_missing" | "checkpoint_missing" | "checkpoint_altered" | "checkpoint_mismatch";
            sequence_number: number;
            permit_id: string | null;
            message: string;
        };
        IntegrityReport: {
            ok: boolean;
            entries_checked: number;
            permits_checked: number;
            checkpoints_checked: number;
            /** @description Stores of published checkpoints that could not be read, and so were not compared. */
            unreachable_stores: string[];
            problem_count: number;
            /** @description The first 100. */
            problems: components["schemas"]["IntegrityProblem"][];
            /** Format: uuid */
            project_id: string;
            chain_scope: string;
            /** Format: date-time */
            checked_at: string;
            last_sequence_number: number;
            last_record_hash: string;
        };
        Job: {
            job_id: string;
            /**
             * @description `submitted` means that its permit awaits review.
             * @enum {string}
             */
            status: "submitted" | "queued" | "processing" | "completed" | "failed";
            /** @constant */
            execution_mode: "async";
            /** Format: uuid */
            permit_id: string;
            request_id: string;
            provider: string;
            model: string;
            operation: string;
            /** @description 0 until the job ends, then 1. Providers report nothing finer. */
            progress: number;
            /** Format: date-time */
            submitted_at: string;
            started_at: string | null;
            completed_at: string | null;
            callback_url: string | null;
            callback: {
                /** @enum {string} */
                status: "pending" | "delivered" | "failed";
                attempts: number;
                error: string | null;
            } | null;
            result_assets: components["schemas"]["JobAsset"][];
            usage: components["schemas"]["ExecutionUsage"] | null;
            usage_metrics: {
                meter: string;
                unit: string;
                quantity: number;
                estimated: boolean;
                metadata: {
                    [key: string]: unknown;
                };
            }[];
            error: {
                code: string;
                message: string;
                /** @enum {string} */
                stage: "permit" | "dispatch";
                /** @description The provider's own status. */
                status_code?: number;
                provider_code?: string;
                details?: {
                    [key: string]: unknown;
                };
            } | null;
            metadata: {
                [key: string]: unknown;
            };
            /** @description The result, metadata and callback URL have been deleted. */
            content_expired: boolean;
        };
        JobAsset: {
            asset_id: string;
            /** @enum {string} */
            type: "text" | "tool_call" | "embeddings" | "image" | "audio";
            mime_type: string;
            text?: string;
            /** @description A tool call, or the vectors. */
            json?: unknown;
            /** @description A data URL, or the provider's own link. */
            uri?: string;
        };
        /** @description Any JSON value. */
        JsonValue: unknown;
        KeyLimits: {
            /** @description Periods are in UTC. `total` never resets, and `request` is for each request alone. */
            budgets?: {
                /** @enum {string} */
                window: "daily" | "weekly" | "monthly" | "quarterly" | "total" | "request";
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                cap_micros: number;
            }[];
            requests_per_minute?: number;
            /** @description Each with its snapshots. A name may begin with its provider, and end in `*`. */
            models?: string[];
            /** @description MCP tools, as `<server>__<tool>`. A name may end in `*`. An empty list allows none. */
            tools?: string[];
        };
        KeyManifest: {
            keys: components["schemas"]["PublicKey"][];
        };
        Limit: {
            /** @description The same for as long as the limit, its scope and its calendar window are. */
            key: string;
            name: string;
            /** @description Null for an envelope, and `key_limits` for a key's own limit. */
            policy_id: string | null;
            rule_index: number | null;
            /** @enum {string} */
            effect: "deny" | "throttle" | "warn" | "downgrade" | "preview";
            /** @description Whose count this is. Null for the project, or while nobody has one. */
            scope: string | null;
            /** @enum {string} */
            unit: "usd_micros" | "tokens" | "requests" | "repeats";
            /**
             * @example daily
             * @example 60s
             * @example 7d
             * @example total
             * @example request
             */
            window: string;
            per: string;
            cap: number;
            spent: number;
            held: number;
            remaining: number;
            resets_at: string | null;
        };
        LimitState: {
            /** @enum {string} */
            unit: "usd_micros" | "tokens" | "requests" | "repeats";
            /**
             * @example daily
             * @example 60s
             * @example 7d
             * @example total
             * @example request
             */
            window: string;
            per: string;
            cap: number;
            spent: number;
            held: number;
            remaining: number;
            resets_at: string | null;
        };
        Lineage: {
            /** Format: uuid */
            project_id: string;
            /** Format: uuid */
            root_permit_id: string;
            /** Format: uuid */
            current_permit_id: string;
            parent: components["schemas"]["LineageNode"] | null;
            /** @description From the root down. */
            ancestors: components["schemas"]["LineageNode"][];
            current: components["schemas"]["LineageTree"];
            /** @description There are more descendants than are shown. */
            truncated: boolean;
        };
        LineageNode: {
            /** Format: uuid */
            permit_id: string;
            parent_permit_id: string | null;
            delegation_depth: number;
            /** @enum {string} */
            decision: "allow" | "deny" | "challenge";
            /** @enum {string} */
            status: "evaluated" | "awaiting_attestation" | "attested" | "rejected" | "dispatched" | "closed" | "completed" | "expired" | "revoked";
            call_outcome: ("running" | "succeeded" | "failed" | "cancelled") | null;
            reason: string;
            action_name: string;
            resource_provider: string;
            resource_model: string;
            /** Format: date-time */
            created_at: string;
            expires_at: string | null;
            usage_reported_at: string | null;
            actual_total_tokens: number | null;
            actual_cost_usd_micros: number | null;
        };
        LineageTree: {
            /** Format: uuid */
            permit_id: string;
            parent_permit_id: string | null;
            delegation_depth: number;
            /** @enum {string} */
            decision: "allow" | "deny" | "challenge";
            /** @enum {string} */
            status: "evaluated" | "awaiting_attestation" | "attested" | "rejected" | "dispatched" | "closed" | "completed" | "expired" | "revoked";
            call_outcome: ("running" | "succeeded" | "failed" | "cancelled") | null;
            reason: string;
            action_name: string;
            resource_provider: string;
            resource_model: string;
            /** Format: date-time */
            created_at: string;
            expires_at: string | null;
            usage_reported_at: string | null;
            actual_total_tokens: number | null;
            actual_cost_usd_micros: number | null;
            children: components["schemas"]["LineageTree"][];
        };
        ListedApiKey: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            prefix: string;
            name: string | null;
            description: string | null;
            /** @enum {string} */
            scope: "client" | "admin" | "approval" | "agent";
            subject: {
                type: string;
                id: string;
            } | null;
            limits: components["schemas"]["KeyLimits"] | null;
            context: {
                [key: string]: unknown;
            };
            created_by: string | null;
            /** Format: date-time */
            created_at: string;
            revoked_at: string | null;
            last_used_at: string | null;
            expires_at: string | null;
            /** @description Where the key stands against its budgets and its rate. */
            usage: {
                /** @enum {string} */
                unit: "usd_micros" | "tokens" | "requests" | "repeats";
                /**
                 * @example daily
                 * @example 60s
                 * @example 7d
                 * @example total
                 * @example request
                 */
                window: string;
                per: string;
                cap: number;
                spent: number;
                held: number;
                remaining: number;
                resets_at: string | null;
            }[];
        };
        LoadPriceList: {
            /** @description The file's text, up to 8 MiB: genai-prices' data.json, or a Keel catalogue. */
            text: string;
            /**
             * @description Where it came from, for the chain. An address is recorded without its credentials or query.
             * @default upload
             */
            source?: string;
            /**
             * @description Say what would change, and change nothing.
             * @default false
             */
            dry_run?: boolean;
        };
        LoadedPriceList: {
            /** @enum {string} */
            format: "genai-prices" | "keel.catalogue.v1";
            /** @description The SHA-256 of its text, as UTF-8 with plain line endings. */
            digest: string;
            source: string;
            /** @description How many prices it gives, of providers that Keel can call. */
            models: number;
            rules: number;
            /** Format: date-time */
            loaded_at: string;
        };
        McpAcceptance: {
            /** @description Those of the changes that were reviewed. */
            digests: string[];
        };
        McpCallReply: {
            /** @description The tool's own result, which may have `isError`. */
            result?: {
                [key: string]: unknown;
            };
            error?: {
                code: string;
                message: string;
                details?: {
                    [key: string]: unknown;
                };
            };
            decision: components["schemas"]["McpDecision"];
            record: {
                /** Format: uuid */
                id: string;
                /** @enum {string} */
                kind: "permit" | "mcp_decision";
            };
            /** Format: uuid */
            permit_id: string;
            /** @description The same as `permit_id`. */
            permit_ref: string;
            permit: {
                /** Format: uuid */
                permit_id?: string;
                /** @constant */
                decision?: "throttled";
                reason_code?: string;
                message?: string;
                outcome_detail?: components["schemas"]["OutcomeDetail"];
                /** Format: uuid */
                id: string;
                /** @constant */
                present: true;
            };
            /** @description Of a refused call, its permit's. */
            status?: string;
            /** @description It waits for a review. */
            permit_lifecycle_required: boolean;
            dispatch_attempted: boolean;
            /** @description The server got the call, or may have. */
            upstream_called: boolean;
            /** @description The tool gave a result, even one that was withheld. */
            execution_performed: boolean;
            cost_usd_micros: number;
        };
        McpCallRequest: {
            project_id?: string | null;
            identity?: {
                subject?: components["schemas"]["Subject"];
            } | null;
            /** @description Labels for rules to read, such as `tier`. No provider sees them. */
            context?: {
                [key: string]: unknown;
            } | null;
            metadata?: {
                keel_parent_permit_id?: string | null;
                keel_session_id?: string | null;
            } | null;
            arguments?: {
                [key: string]: unknown;
            } | null;
            /** @constant */
            requested_action?: "mcp.tool.call";
            /** @constant */
            challenge_required?: false;
            matched_policy_ids?: string[] | null;
            /** @description The same as the header `Idempotency-Key`. */
            idempotency_key?: string | null;
        };
        McpChange: {
            /** @enum {string} */
            kind: "tool" | "prompt" | "instructions";
            name: string;
            /** @enum {string} */
            status: "changed" | "new";
            /** @description What was last accepted. Instructions are a string. */
            before: ({
                [key: string]: unknown;
            } | string) | null;
            before_digest: string | null;
            after: {
                [key: string]: unknown;
            } | string;
            /** @description Of `after`. Send it to accept the change. */
            digest: string;
            /** @description What the firewall found in the definition, when the server first offered it. */
            findings: components["schemas"]["McpFinding"][];
            /** Format: date-time */
            changed_at: string;
        };
        McpDecision: {
            /**
             * Format: uuid
             * @description For a call, its permit's id.
             */
            id: string;
            /**
             * Format: uuid
             * @description The same as `id`.
             */
            governance_record_id: string;
            record: {
                /** Format: uuid */
                id: string;
                /** @enum {string} */
                kind: "permit" | "mcp_decision";
            };
            /** @description Empty if nothing was to be run. */
            permit_ids: string[];
            /** Format: uuid */
            project_id: string;
            request_id: string;
            mcp_server_id: string | null;
            server_slug: string;
            tool_name: string;
            /** @description The digest of the tool's pinned definition. */
            tool_schema_hash: string | null;
            tool_arguments_hash: string;
            /** @constant */
            normalized_tool_arguments_hash_version: "sha256-rfc8785";
            /** @constant */
            requested_action: "mcp.tool.call";
            /** @enum {string} */
            decision: "allow" | "deny" | "review" | "throttle";
            reason_code: string;
            message: string;
            /** @description The policy that decided, if one did. */
            matched_policy_ids_json: string[];
            estimated_cost_usd_micros: number | null;
            retry_after_seconds: number | null;
            /** @description For a call, the hash that its permit signs. Otherwise that of the decision's chain entry. */
            decision_trace_hash: string;
            /** Format: date-time */
            created_at: string;
        };
        McpDecisionRequest: {
            project_id?: string | null;
            identity?: {
                subject?: components["schemas"]["Subject"];
            } | null;
            /** @description Labels for rules to read, such as `tier`. No provider sees them. */
            context?: {
                [key: string]: unknown;
            } | null;
            metadata?: {
                keel_parent_permit_id?: string | null;
                keel_session_id?: string | null;
            } | null;
            arguments?: {
                [key: string]: unknown;
            } | null;
            /** @constant */
            requested_action?: "mcp.tool.call";
            /** @constant */
            challenge_required?: false;
            matched_policy_ids?: string[] | null;
            /** @description The server's slug, or its id. */
            server_ref: string;
            tool_name: string;
        };
        McpFailure: {
            /** @constant */
            jsonrpc: "2.0";
            id: string | number | null;
            error: {
                code: number;
                message: string;
                data?: unknown;
            };
        };
        McpFinding: {
            rule_id: string;
            field: string;
        };
        /** @description One JSON-RPC message of the Model Context Protocol. */
        McpMessage: {
            /** @constant */
            jsonrpc: "2.0";
            id?: string | number;
            method?: string;
            params?: {
                [key: string]: unknown;
            };
            result?: {
                [key: string]: unknown;
            };
            error?: {
                code: number;
                message: string;
                data?: unknown;
            };
        };
        /** @description One JSON-RPC message of the Model Context Protocol. */
        McpMessageInput: {
            /** @constant */
            jsonrpc: "2.0";
            id?: string | number;
            method?: string;
            params?: {
                [key: string]: unknown;
            };
            result?: {
                [key: string]: unknown;
            };
            error?: {
                code: number;
                message: string;
                data?: unknown;
            };
        };
        McpPrompt: {
            name: string;
            /** @description Its name at /mcp, and in rules. */
            prefixed_name: string;
            description: string | null;
            /**
             * @description Only an active one is served. The others wait for someone to accept them.
             * @enum {string}
             */
            status: "active" | "changed" | "new";
            /** @description SHA-256 of the definition's canonical JSON. */
            digest: string;
            /** @description As the server now offers it. */
            definition: {
                [key: string]: unknown;
            };
            /** @description What the firewall found in the definition, when the server first offered it. */
            findings: components["schemas"]["McpFinding"][];
            /** Format: date-time */
            changed_at: string;
        };
        McpServer: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            slug: string;
            display_name: string | null;
            upstream_url: string | null;
            local: string | null;
            /** @enum {string} */
            transport: "streamable_http" | "sse" | "auto" | "stdio";
            /** @enum {string} */
            auth_mode: "none" | "headers";
            header_names: string[];
            /** @constant */
            streaming_enabled: true;
            enabled: boolean;
            trust_changes: boolean;
            tool_prices: {
                [key: string]: number;
            };
            /** @description Those that are served. */
            tool_count: number;
            /** @description Those that are served. */
            prompt_count: number;
            /** @description Definitions that are withheld until someone accepts them. */
            pending_changes: number;
            /** @description Definitions in which the firewall found something. */
            flagged_count: number;
            health: components["schemas"]["McpServerHealth"];
            /** @description Such as a tool that is left out, and why. */
            warnings: string[];
            /** @description Null until the server has first answered. */
            pinned_at: string | null;
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            updated_at: string;
        };
        McpServerHealth: {
            /** @enum {string} */
            status: "reachable" | "failing" | "unchecked";
            cause: components["schemas"]["FailureCause"] | null;
            message: string | null;
            protocol_version: string | null;
            server_name: string | null;
            server_version: string | null;
            checked_at: string | null;
        };
        /** @description Each field that is given replaces the stored one whole. */
        McpServerPatch: {
            display_name?: string | null;
            /**
             * Format: uri
             * @description Stored encrypted. Its user, password and query, and a token in its path, are shown as `***`.
             */
            upstream_url?: string;
            /** @description Sent with every request. The values are stored encrypted, and never shown again. */
            headers?: {
                [key: string]: string;
            };
            /** @description Without it, streamable HTTP is tried and then SSE. */
            transport?: ("streamable_http" | "sse" | "streamable-http") | null;
            /** @description In place of `upstream_url`: a name in the operator's KEEL_MCP_SERVERS_FILE. */
            local?: string;
            /** @description Agents cannot see or call a server that is not enabled. */
            enabled?: boolean;
            /** @description Serve changed and new definitions without a review. */
            trust_changes?: boolean;
            /** @description The price of one call of each tool, in micro-dollars. Any other tool is free. */
            tool_prices?: {
                [key: string]: number;
            };
        };
        McpSignIn: {
            /** @description Null if nobody may sign in. */
            key_id: string | null;
            allow: string[];
        };
        McpTool: {
            name: string;
            /** @description Its name at /mcp, and in rules. */
            prefixed_name: string;
            description: string | null;
            /**
             * @description Only an active one is served. The others wait for someone to accept them.
             * @enum {string}
             */
            status: "active" | "changed" | "new";
            /** @description SHA-256 of the definition's canonical JSON. */
            digest: string;
            /** @description As the server now offers it. */
            definition: {
                [key: string]: unknown;
            };
            /** @description What the firewall found in the definition, when the server first offered it. */
            findings: components["schemas"]["McpFinding"][];
            /** Format: date-time */
            changed_at: string;
            /** @description For each call. */
            price_micros: number;
        };
        MetricsWindow: {
            /** @enum {string} */
            key: "1h" | "24h" | "7d" | "30d" | "90d" | "custom";
            /** Format: date-time */
            from: string;
            /** Format: date-time */
            to: string;
        };
        Model: {
            id: string;
            /** @constant */
            object: "model";
            created: number;
            owned_by: string;
        } | {
            id: string;
            /** @constant */
            type: "model";
            display_name: string;
            created_at: string;
        } | {
            name: string;
            displayName: string;
            supportedGenerationMethods: string[];
        };
        ModelAlias: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            org_id: null;
            alias: string;
            provider: string;
            model_id: string;
            priority: number;
            is_active: boolean;
            /** Format: date-time */
            created_at: string;
        };
        ModelDetails: {
            provider: string;
            model: string;
            /**
             * @description Where its price comes from. With `none`, a money limit refuses it.
             * @enum {string}
             */
            source: "list" | "loaded_list" | "project" | "assumed" | "none";
            /** @description The listed model whose price stands in. */
            assumed_from: string | null;
            /** @description The `model` of the project's price that applies: its name, `*` or `*unlisted`. */
            project_price: string | null;
            usd_micros: components["schemas"]["PriceRates"] | null;
            /** @description The rates of a whole call whose input is longer than `above_tokens`. */
            long_context: {
                above_tokens: number;
                usd_micros: components["schemas"]["PriceRates"];
            }[];
            /** @description Of the rates for tokens. A name that is not here is charged as the dearest that is. */
            multipliers: {
                service_tier: {
                    [key: string]: number;
                };
                speed: {
                    [key: string]: number;
                };
                region: {
                    [key: string]: number;
                };
            };
            /** @enum {string} */
            searches_billed_per: "prompt" | "query";
            context_window: number | null;
            max_output_tokens: number | null;
            /** @description Null if it is served on all of its provider's. */
            endpoints: string[] | null;
            /** @description What is not known is left out. */
            accepts: {
                /** @enum {string} */
                thinking?: "budget" | "effort" | "none";
                efforts?: string[];
                sampling?: boolean;
                forced_tool_choice?: boolean;
            };
        };
        ModelList: {
            /** @constant */
            object: "list";
            data: {
                id: string;
                /** @constant */
                object: "model";
                created: number;
                owned_by: string;
            }[];
        } | {
            data: {
                id: string;
                /** @constant */
                type: "model";
                display_name: string;
                created_at: string;
            }[];
            /** @constant */
            has_more: false;
            first_id: string | null;
            last_id: string | null;
        } | {
            models: {
                name: string;
                displayName: string;
                supportedGenerationMethods: string[];
            }[];
        };
        Name: {
            /** Format: uuid */
            id: string;
            /** @enum {string} */
            type: "api_key" | "user" | "policy" | "budget_envelope";
            /** @description For a key that has none, its prefix. A user's is the e-mail address. */
            name: string;
        };
        NewAlert: {
            name: string;
            /** Format: uri */
            url: string;
            /**
             * @default standard
             * @enum {string}
             */
            format?: "standard" | "slack";
            /**
             * @default [
             *       "budget.threshold_reached",
             *       "permit.denied",
             *       "approval.requested",
             *       "integrity.damage_detected"
             *     ]
             */
            events?: components["schemas"]["AlertEvent"][];
            /**
             * @description Percentages of a budget's cap.
             * @default [
             *       80,
             *       100
             *     ]
             */
            budget_thresholds?: number[];
            /**
             * @description After a message, more events of its kind wait this long, and then go as one.
             * @default 300
             */
            debounce_seconds?: number;
            /** @default true */
            enabled?: boolean;
        };
        NewApiKey: {
            name?: string | null;
            description?: string | null;
            limits?: components["schemas"]["KeyLimits"] | null;
            context?: {
                [key: string]: unknown;
            } | null;
            /** @description Every request made with the key is by this subject. */
            subject?: {
                type: string;
                id: string;
            } | null;
            created_by?: string | null;
            expires_at?: (string) | null;
            /**
             * @default admin
             * @enum {string}
             */
            scope?: "client" | "admin" | "approval" | "agent";
        };
        NewBudgetEnvelope: {
            /** Format: uuid */
            project_id: string;
            name: string;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            total_budget_usd_micros: number;
            /** @default true */
            is_active?: boolean;
        };
        NewCallbackKey: {
            /** @description What reports give as `signature_key_id`. */
            key_id: string;
            public_key: string;
        };
        NewDerivedKey: {
            ttl_seconds: number;
            limits?: components["schemas"]["KeyLimits"] | null;
            context?: {
                [key: string]: unknown;
            } | null;
            /** @description Every request made with the key is by this subject. */
            subject?: {
                type: string;
                id: string;
            } | null;
        };
        NewExport: {
            /** Format: uuid */
            project_id?: string;
            /**
             * @default full_audit
             * @enum {string}
             */
            export_type?: "full_audit" | "permits" | "usage" | "governance_events" | "financial_reconciliation" | "vanta_evidence" | "soc2_evidence" | "hipaa_audit" | "access_review" | "incident_evidence";
            /**
             * @description `json` if absent, but `csv` for access_review.
             * @enum {string}
             */
            format?: "json" | "jsonl" | "csv";
            /** @default false */
            compress_gzip?: boolean;
            filters?: components["schemas"]["ExportFilters"] | null;
        };
        NewJob: {
            permit: {
                /** Format: uuid */
                project_id: string;
                idempotency_key?: string | null;
                subject: components["schemas"]["Subject"];
                action: {
                    name: string;
                    attributes?: {
                        [key: string]: unknown;
                    };
                };
                resource: {
                    type: string;
                    id: string;
                    attributes: {
                        /** @description Found from the model if left out, which may then be a virtual model. */
                        provider?: string;
                        model: string;
                        operation: string;
                        modality?: string | null;
                        execution_mode?: ("sync" | "async" | "realtime" | "stream") | null;
                        estimated_input_tokens?: number | null;
                        estimated_output_tokens?: number | null;
                        max_output_tokens_requested?: number | null;
                        /** @description Recorded only. */
                        routing?: {
                            [key: string]: unknown;
                        } | null;
                        /** @description For rules about tools. */
                        tool_names?: string[];
                        /** @description For loop detection: equal for near-identical requests. */
                        similarity_digest?: string;
                        /** @description Is sent the job, signed, when it ends. */
                        callback_url?: string | null;
                    } & {
                        [key: string]: unknown;
                    };
                };
                context?: {
                    [key: string]: unknown;
                } | null;
                parent_permit_id?: string | null;
                budget_envelope_id?: string | null;
                session_id?: string | null;
                /** @description Accepted and not recorded: `subject` says who is asking. */
                identity?: {
                    [key: string]: unknown;
                } | null;
                custom_metadata?: {
                    [key: string]: unknown;
                } | null;
                conditions?: null;
                authority_envelope?: null;
                usage_limits?: null;
            };
            /** @description Is added to `permit.context`. */
            context?: {
                [key: string]: unknown;
            } | null;
            /** @description Returned with the job. It is not part of the evidence. */
            metadata?: {
                [key: string]: unknown;
            } | null;
            /** @description The provider's own payload. */
            provider_payload: {
                [key: string]: unknown;
            };
        };
        NewMcpServer: {
            slug: string;
            display_name?: string | null;
            /**
             * Format: uri
             * @description Stored encrypted. Its user, password and query, and a token in its path, are shown as `***`.
             */
            upstream_url?: string;
            /** @description Sent with every request. The values are stored encrypted, and never shown again. */
            headers?: {
                [key: string]: string;
            };
            /** @description Without it, streamable HTTP is tried and then SSE. */
            transport?: ("streamable_http" | "sse" | "streamable-http") | null;
            /** @description In place of `upstream_url`: a name in the operator's KEEL_MCP_SERVERS_FILE. */
            local?: string;
            /** @description Agents cannot see or call a server that is not enabled. */
            enabled?: boolean;
            /** @description Serve changed and new definitions without a review. */
            trust_changes?: boolean;
            /** @description The price of one call of each tool, in micro-dollars. Any other tool is free. */
            tool_prices?: {
                [key: string]: number;
            };
            /** @constant */
            auth_mode?: "none";
            /** @constant */
            streaming_enabled?: true;
        };
        NewMcpSignIn: {
            /**
             * Format: uuid
             * @description A `client` or `agent` key. People act under its limits and context, each as a subject of their own.
             */
            key_id: string;
            allow: string[];
        };
        NewModelAlias: {
            /** Format: uuid */
            project_id?: string;
            org_id?: null;
            /** @example fast */
            alias: string;
            provider: string;
            model_id: string;
            /**
             * @description Among the targets of one alias, the highest wins.
             * @default 0
             */
            priority?: number;
            /** @default true */
            is_active?: boolean;
        };
        NewPermit: {
            /** Format: uuid */
            project_id: string;
            idempotency_key?: string | null;
            subject: components["schemas"]["Subject"];
            action: {
                name: string;
                attributes?: {
                    [key: string]: unknown;
                };
            };
            resource: {
                type: string;
                id: string;
                attributes: {
                    provider: string;
                    model: string;
                    operation: string;
                    modality?: string | null;
                    execution_mode?: ("sync" | "async" | "realtime" | "stream") | null;
                    estimated_input_tokens?: number | null;
                    estimated_output_tokens?: number | null;
                    max_output_tokens_requested?: number | null;
                    /** @description Recorded only. */
                    routing?: {
                        [key: string]: unknown;
                    } | null;
                    /** @description For rules about tools. */
                    tool_names?: string[];
                    /** @description For loop detection: equal for near-identical requests. */
                    similarity_digest?: string;
                } & {
                    [key: string]: unknown;
                };
            };
            context?: {
                [key: string]: unknown;
            } | null;
            parent_permit_id?: string | null;
            budget_envelope_id?: string | null;
            session_id?: string | null;
            /** @description Accepted and not recorded: `subject` says who is asking. */
            identity?: {
                [key: string]: unknown;
            } | null;
            custom_metadata?: {
                [key: string]: unknown;
            } | null;
            conditions?: null;
            authority_envelope?: null;
            usage_limits?: null;
        };
        NewPermitEvidence: {
            /**
             * @example url
             * @example hash
             * @example note
             */
            evidence_type: string;
            evidence_value: string;
            label?: string | null;
            /** @description A label; by default, the caller's id. */
            attached_by?: string | null;
        };
        NewPolicy: {
            /** Format: uuid */
            project_id: string;
            org_id?: null;
            name: string;
            description?: string | null;
            policy_json: components["schemas"]["PolicyDocument"];
            /** @default true */
            is_active?: boolean;
        };
        NewPrice: {
            provider: string;
            /** @description A model's exact name, * for every other model of the provider, or *unlisted for those with no list price. */
            model: string;
            usd_micros: components["schemas"]["PriceRates"];
            /** @description In place of the catalogue's. */
            context_window?: number;
            /** @description In place of the catalogue's. */
            max_output_tokens?: number;
        };
        NewProject: {
            name: string;
            /**
             * @default production
             * @enum {string}
             */
            environment_type?: "production" | "sandbox";
        };
        NewProjectApiKey: {
            name?: string | null;
            description?: string | null;
            limits?: components["schemas"]["KeyLimits"] | null;
            context?: {
                [key: string]: unknown;
            } | null;
            /** @description Every request made with the key is by this subject. */
            subject?: {
                type: string;
                id: string;
            } | null;
            created_by?: string | null;
            expires_at?: (string) | null;
            /**
             * @default client
             * @enum {string}
             */
            scope?: "client" | "admin" | "approval" | "agent";
        };
        NewProviderKey: {
            /** @description The provider's name if that is a kind, and otherwise openai-compatible. */
            kind?: components["schemas"]["ProviderKind"];
            /** @description Which of OpenAI's protocols it speaks. Translated calls use the first. */
            protocols?: ("openai.chat" | "openai.responses")[];
            /** @description What GET /v1/models lists for it. Others can still be called. */
            models?: string[];
            /** @description For Azure: the version of the dated API. Without it, the v1 API is used. */
            api_version?: string;
            /** @description For Bedrock. */
            region?: string;
            /** @description For Bedrock: requests are then signed, with raw_key as the secret access key. */
            access_key_id?: string;
            /** @description Optional only for the kind openai-compatible. Quotes, `NAME=` and `Bearer` are dropped. */
            raw_key?: string;
            base_url?: string | null;
            /** @description For Bedrock, with temporary credentials. */
            session_token?: string;
            headers?: components["schemas"]["HeaderRules"];
        };
        NewUser: {
            email: string;
            role: components["schemas"]["Role"];
            /** @description Without one, the user signs in only through the OIDC issuer. */
            password?: string | null;
        };
        OutcomeDetail: {
            retry_after_seconds?: number;
            downgrade?: {
                provider: string;
                model: string;
            };
        };
        OutputAsset: {
            asset_id: string;
            /** @enum {string} */
            type: "image" | "audio";
            mime_type: string;
            /** @description A data URL, or the provider's own link. Keel keeps no copy. */
            uri: string;
        };
        Overrides: {
            allowed_models?: string[];
            /** @description Read `allowed_models` as matches_model does. */
            allowed_models_with_snapshots?: boolean;
            max_output_tokens_cap?: number;
            /** @enum {string} */
            max_output_tokens_limit_mode?: "constrain" | "deny";
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            request_cost_usd_micros_cap?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            daily_cost_usd_micros_cap?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            weekly_cost_usd_micros_cap?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            monthly_cost_usd_micros_cap?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            quarterly_cost_usd_micros_cap?: number;
            /**
             * @description Under a money limit, for a model that is not listed but whose family is: assume its price (the default), or refuse it.
             * @enum {string}
             */
            unlisted_models?: "assume" | "refuse";
            budget_guardrails?: {
                /** @description True unless given. */
                enabled?: boolean;
                /** @description Past the rate; deny unless given. */
                action?: ("deny" | "throttle") | null;
                max_requests_per_minute?: number | null;
                freeze_on_daily_spike?: boolean | null;
                freeze_on_monthly_threshold_pct?: number | null;
            };
            /** @description A call that names no subject is by the user in its `user`, `safety_identifier` or `metadata.user_id`. */
            subject_from_user_field?: boolean;
            prompt_firewall?: components["schemas"]["PromptFirewallOverride"];
            prompt_firewall_strengthening?: components["schemas"]["PromptFirewallStrengthening"];
        };
        OverridesInput: {
            allowed_models?: string[];
            /** @description Read `allowed_models` as matches_model does. */
            allowed_models_with_snapshots?: boolean;
            max_output_tokens_cap?: number;
            /** @enum {string} */
            max_output_tokens_limit_mode?: "constrain" | "deny";
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            request_cost_usd_micros_cap?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            daily_cost_usd_micros_cap?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            weekly_cost_usd_micros_cap?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            monthly_cost_usd_micros_cap?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            quarterly_cost_usd_micros_cap?: number;
            /**
             * @description Under a money limit, for a model that is not listed but whose family is: assume its price (the default), or refuse it.
             * @enum {string}
             */
            unlisted_models?: "assume" | "refuse";
            budget_guardrails?: {
                /** @description True unless given. */
                enabled?: boolean;
                /** @description Past the rate; deny unless given. */
                action?: ("deny" | "throttle") | null;
                max_requests_per_minute?: number | null;
                freeze_on_daily_spike?: boolean | null;
                freeze_on_monthly_threshold_pct?: number | null;
            };
            /** @description A call that names no subject is by the user in its `user`, `safety_identifier` or `metadata.user_id`. */
            subject_from_user_field?: boolean;
            prompt_firewall?: components["schemas"]["PromptFirewallOverride"];
            prompt_firewall_strengthening?: components["schemas"]["PromptFirewallStrengtheningInput"];
        };
        /** @description The keys to change, bare or inside `overrides`. Null clears a key. */
        OverridesPatch: {
            allowed_models?: string[] | null;
            allowed_models_with_snapshots?: boolean | null;
            max_output_tokens_cap?: number | null;
            max_output_tokens_limit_mode?: ("constrain" | "deny") | null;
            request_cost_usd_micros_cap?: number | null;
            daily_cost_usd_micros_cap?: number | null;
            weekly_cost_usd_micros_cap?: number | null;
            monthly_cost_usd_micros_cap?: number | null;
            quarterly_cost_usd_micros_cap?: number | null;
            unlisted_models?: ("assume" | "refuse") | null;
            budget_guardrails?: {
                /** @description True unless given. */
                enabled?: boolean;
                /** @description Past the rate; deny unless given. */
                action?: ("deny" | "throttle") | null;
                max_requests_per_minute?: number | null;
                freeze_on_daily_spike?: boolean | null;
                freeze_on_monthly_threshold_pct?: number | null;
            } | null;
            subject_from_user_field?: boolean | null;
            prompt_firewall?: components["schemas"]["PromptFirewallOverride"] | null;
            prompt_firewall_strengthening?: components["schemas"]["PromptFirewallStrengtheningInput"] | null;
            overrides?: {
                allowed_models?: string[] | null;
                allowed_models_with_snapshots?: boolean | null;
                max_output_tokens_cap?: number | null;
                max_output_tokens_limit_mode?: ("constrain" | "deny") | null;
                request_cost_usd_micros_cap?: number | null;
                daily_cost_usd_micros_cap?: number | null;
                weekly_cost_usd_micros_cap?: number | null;
                monthly_cost_usd_micros_cap?: number | null;
                quarterly_cost_usd_micros_cap?: number | null;
                unlisted_models?: ("assume" | "refuse") | null;
                budget_guardrails?: {
                    /** @description True unless given. */
                    enabled?: boolean;
                    /** @description Past the rate; deny unless given. */
                    action?: ("deny" | "throttle") | null;
                    max_requests_per_minute?: number | null;
                    freeze_on_daily_spike?: boolean | null;
                    freeze_on_monthly_threshold_pct?: number | null;
                } | null;
                subject_from_user_field?: boolean | null;
                prompt_firewall?: components["schemas"]["PromptFirewallOverride"] | null;
                prompt_firewall_strengthening?: components["schemas"]["PromptFirewallStrengtheningInput"] | null;
            };
            /** Format: uuid */
            project_id?: string;
        };
        PasswordChange: {
            current_password: string;
            new_password: string;
        };
        /** @description In milliseconds, to within 5%. */
        Percentiles: {
            count: number;
            p50: number;
            p95: number;
            p99: number;
        };
        Permit: {
            /** @enum {string} */
            decision: "allow" | "deny" | "challenge";
            /** @enum {string} */
            display_decision: "allow" | "deny" | "challenge" | "throttle";
            /** @description The reason code as it was signed. */
            reason: string;
            /** @description As `reason`, until a review has ended. */
            reason_code: string;
            message: string;
            display_reason: string;
            reason_detail: {
                category: string;
                kind: string;
                outcome: string;
                outcome_detail: components["schemas"]["OutcomeDetail"];
            };
            outcome_detail: components["schemas"]["OutcomeDetail"];
            /** @enum {string} */
            decision_source: "policy" | "project_overrides" | "built_in";
            decision_details: {
                /** @enum {string} */
                decision: "allow" | "deny" | "challenge";
                code: string;
                deny_code: string | null;
                reason: string;
            };
            metadata: {
                policy_id: string;
                policy_version: string;
                /** Format: date-time */
                evaluated_at: string;
            };
            rule: components["schemas"]["RuleSource"] | null;
            actions: {
                type: string;
                message: string;
            }[];
            constraints: components["schemas"]["Constraints"] | null;
            budgets: components["schemas"]["Budgets"] | null;
            limits: components["schemas"]["LimitState"][];
            warnings: {
                code: string;
                message: string;
                source: components["schemas"]["RuleSource"] | null;
            }[];
            previews: {
                would: string;
                code: string;
                message: string;
                source: components["schemas"]["RuleSource"] | null;
            }[];
            estimated_cost_usd: number | null;
            projected_cost: {
                amount_micros: number;
                /** @constant */
                currency: "USD";
            } | null;
            budget_envelope: components["schemas"]["EnvelopeReservation"] | null;
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            permit_id: string;
            /** Format: uuid */
            project_id: string;
            request_id: string;
            session_id: string | null;
            surface: string;
            /** Format: uuid */
            key_id: string;
            /** @description The request was made with a key derived from `key_id`. */
            key_is_derived: boolean;
            /** @description The label `context.team`. */
            team: string | null;
            parent_permit_id: string | null;
            delegation_depth: number;
            /** @enum {string} */
            status: "evaluated" | "awaiting_attestation" | "attested" | "rejected" | "dispatched" | "closed" | "completed" | "expired" | "revoked";
            actions_json: {
                type: string;
                message: string;
            }[];
            constraints_json: components["schemas"]["Constraints"] | null;
            budgets_json: components["schemas"]["Budgets"] | null;
            subject_type: string;
            subject_id: string;
            action_name: string;
            resource_provider: string;
            resource_model: string;
            resource_operation: string;
            resource_modality: string | null;
            estimated_input_tokens: number;
            estimated_output_tokens: number;
            max_output_tokens_requested: number | null;
            hold_usd_micros: number;
            actual_input_tokens: number | null;
            actual_output_tokens: number | null;
            actual_total_tokens: number | null;
            actual_cost_usd_micros: number | null;
            /**
             * @example metered
             * @example estimated
             * @example reported
             * @example unpriced
             * @example missing_usage_report
             */
            accounting_disposition: string | null;
            usage_verification_method: string | null;
            usage_verification_status: string | null;
            usage_verification_updated_at: string | null;
            closure_status: string | null;
            /** @description How the call went. Null unless Keel made it. */
            call: components["schemas"]["Call"] | null;
            request_fingerprint: string;
            binding_request_hash: string | null;
            idempotency_key: string;
            policy_id: string;
            policy_version: string;
            routing: {
                [key: string]: unknown;
            } | null;
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            issued_at: string;
            /** @description When the open hold or review ends; afterwards, as it was signed. */
            expires_at: string | null;
            /** @description Null unless the permit was challenged. */
            review: {
                requirements: components["schemas"]["ApprovalRequirement"][];
                reviews: components["schemas"]["Review"][];
            } | null;
            /** @description The signed permit, with the facts and counters that were read. */
            permit_decision: {
                [key: string]: unknown;
            };
        };
        PermitBindingPublicKeys: {
            /** @constant */
            purpose: "permit_binding_signing";
            keys: {
                key_id: string;
                /**
                 * @description What a retired key signed still verifies. What a revoked key signed does not.
                 * @enum {string}
                 */
                status: "active" | "retired" | "revoked";
                public_key_b64: string;
                /** Format: date-time */
                active_from: string;
                active_to: string | null;
            }[];
        };
        PermitBundle: {
            /** @constant */
            bundle_type: "permit_audit_bundle";
            /** @constant */
            schema_version: 1;
            /** @constant */
            format: "json";
            /** Format: uuid */
            project_id: string;
            /** Format: uuid */
            permit_id: string;
            /** Format: date-time */
            generated_at: string;
            record: {
                permit: {
                    [key: string]: unknown;
                };
                permit_decision: {
                    [key: string]: unknown;
                };
                sequence_number: number;
                selected: boolean;
            };
            governance_events: components["schemas"]["GovernanceEvent"][];
        };
        PermitEvidence: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            permit_id: string;
            /** Format: uuid */
            project_id: string;
            evidence_type: string;
            evidence_value: string;
            label: string | null;
            attached_by: string;
            /** Format: date-time */
            attached_at: string;
        };
        PermitUsage: {
            /** @constant */
            ok: true;
            usage_recorded: boolean;
            /** Format: uuid */
            permit_id: string;
            /** Format: uuid */
            project_id: string;
            /** @enum {string} */
            status: "evaluated" | "awaiting_attestation" | "attested" | "rejected" | "dispatched" | "closed" | "completed" | "expired" | "revoked";
            usage_reported_at: string | null;
            actual_input_tokens: number | null;
            actual_output_tokens: number | null;
            actual_total_tokens: number | null;
            actual_cost_usd_micros: number | null;
            actual_usage_json: {
                [key: string]: unknown;
            } | null;
            usage_source: ("caller_report" | "provider" | "estimate") | null;
            usage_verification: {
                /** @enum {string} */
                method: "provider_receipt" | "signed_callback" | "caller_report" | "manual_reconciliation";
                /** @enum {string} */
                status: "pending" | "verified" | "rejected" | "reconciled";
                /** Format: date-time */
                updated_at: string;
            } | null;
        };
        Policy: {
            /** Format: uuid */
            id: string;
            org_id: null;
            /** Format: uuid */
            project_id: string;
            name: string;
            policy_json: components["schemas"]["PolicyDocument"];
            version: number;
            is_active: boolean;
            description: string | null;
            archived_at: string | null;
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            updated_at: string;
        };
        PolicyActivity: {
            /** @description How many requests were looked at: the latest, up to 1000 in 7 days. */
            requests: number;
            /** @description The time of the oldest of them. */
            since: string | null;
            items: {
                /** @description Or `project_overrides`. */
                policy_id: string;
                version: number;
                /** @description What in the rules is valid, but will not do what it seems to. The rules decide as they are written. */
                warnings: components["schemas"]["PolicyWarning"][];
                /** @description In the order of the rules. */
                rules: components["schemas"]["RuleActivity"][];
            }[];
        };
        PolicyCheck: {
            /** @description How many requests were looked at: the latest, up to 1000 in 7 days. */
            requests: number;
            /** @description The time of the oldest of them. */
            since: string | null;
            /** @description What in the rules is valid, but will not do what it seems to. The rules decide as they are written. */
            warnings: components["schemas"]["PolicyWarning"][];
            /** @description In the order of the rules. */
            rules: components["schemas"]["RuleActivity"][];
        };
        PolicyCheckRequest: {
            /** Format: uuid */
            project_id: string;
            policy_json: components["schemas"]["PolicyDocument"];
        };
        PolicyDocument: {
            name?: string;
            rules: components["schemas"]["PolicyRule"][];
        };
        PolicyDraft: {
            /** @description One policy, to run after those in force. */
            policy_json?: components["schemas"]["PolicyDocument"];
            /**
             * Format: uuid
             * @description The policy whose place `policy_json` takes.
             */
            policy_id?: string;
            /** @description A whole set of policies, in place of all those in force. `id` names one in the results. */
            policies?: {
                id?: string;
                policy_json: components["schemas"]["PolicyDocument"];
            }[];
            /** @description In place of all the overrides in force. */
            overrides?: components["schemas"]["OverridesInput"];
        };
        PolicyPatch: {
            name?: string;
            description?: string | null;
            policy_json?: components["schemas"]["PolicyDocument"];
            is_active?: boolean;
            /** @description Refuses the change with 409 unless the policy is still at this version. */
            expected_version?: number;
        };
        PolicyRule: {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "allow";
            params?: Record<string, never>;
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
            approval_requirement?: components["schemas"]["ApprovalRequirement"];
            require_attestation?: {
                /** @description A label for reviewers. It restricts nobody; approval_requirement does. */
                attestor: string;
                timeout_seconds?: number;
            };
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "require_human_review";
            params?: Record<string, never>;
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
            approval_requirement?: components["schemas"]["ApprovalRequirement"];
            require_attestation?: {
                /** @description A label for reviewers. It restricts nobody; approval_requirement does. */
                attestor: string;
                timeout_seconds?: number;
            };
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "preview";
            params?: Record<string, never>;
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny";
            params?: {
                message?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_if_model_not_in";
            params: {
                allowed: string[];
                /** @description Read `allowed` as matches_model does: each model with its snapshots, in any spelling. */
                with_snapshots?: boolean;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_if_tool_not_in";
            params: {
                allowed: string[];
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_if_tool_in";
            params: {
                denied: string[];
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_outside_schedule";
            params: {
                time_zone: string;
                days: ("mon" | "tue" | "wed" | "thu" | "fri" | "sat" | "sun")[];
                from: string;
                /** @description Exclusive. If it is before `from`, the period ends on the next day. */
                to: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "require_budget_envelope";
            params?: Record<string, never>;
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "constrain_max_output_tokens";
            params: {
                cap_tokens: number;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "redact";
            params: {
                /** @description Ids of firewall detectors. */
                detectors?: string[];
                patterns?: {
                    id: string;
                    /** @description An RE2 pattern, searched for anywhere in the text. */
                    pattern: string;
                }[];
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_if_cost_exceeds";
            params: {
                /** @enum {string} */
                window: "request" | "daily" | "weekly" | "monthly" | "quarterly" | "total";
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                cap_micros: number;
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_if_projected_monthly_ratio_exceeds";
            params: {
                ratio_pct: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                monthly_cap_micros: number;
                /** @enum {string} */
                projection: "current" | "estimated";
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_if_spike_detected";
            params: {
                multiplier: number;
                baseline_days: number;
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "warn_if_cost_exceeds";
            params: {
                /** @enum {string} */
                window: "daily" | "weekly" | "monthly" | "quarterly";
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                cap_micros: number;
                ratio_pct: number;
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "downgrade_if_cost_exceeds";
            params: {
                /** @enum {string} */
                window: "daily" | "weekly" | "monthly" | "quarterly";
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                cap_micros: number;
                ratio_pct: number;
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
                model: string;
                provider?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_if_rate_exceeds";
            params: {
                window_seconds: number;
                max_requests: number;
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "throttle_if_rate_exceeds";
            params: {
                window_seconds: number;
                max_requests: number;
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_if_tokens_exceed";
            params: {
                window_seconds: number;
                max_tokens: number;
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "throttle_if_tokens_exceed";
            params: {
                window_seconds: number;
                max_tokens: number;
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        } | {
            if: components["schemas"]["Condition"];
            /** @constant */
            action: "deny_if_loop_detected";
            params: {
                window_seconds: number;
                max_repeats: number;
                /** @description Who gets a count of their own: project, subject, key, tool, or a field path such as context.team. */
                per?: string;
            };
            /** @description Record what the rule would do, and enforce nothing. */
            preview?: boolean;
        };
        PolicyTemplate: {
            id: string;
            name: string;
            description: string;
            category: string;
            /** @description A policy in which `{"$param": name}` stands for the value of a parameter, `{"$each": name, "as": part}` for one part for each item of a list, and `{"$text": parts}` for the parts as one text. */
            document: {
                [key: string]: unknown;
            };
            parameters: {
                name: string;
                /** @enum {string} */
                type: "integer" | "number" | "string" | "string_list";
                default: number | string | string[];
                description: string;
                required: boolean;
            }[];
        };
        PolicyTemplateSummary: {
            id: string;
            name: string;
            description: string;
            category: string;
        };
        PolicyTemplateUse: {
            name?: string | null;
            /** @default true */
            is_active?: boolean;
            parameter_overrides?: {
                [key: string]: unknown;
            } | null;
        };
        PolicyVersion: {
            /** Format: uuid */
            policy_id: string;
            /** Format: uuid */
            project_id: string;
            name: string;
            policy_json: components["schemas"]["PolicyDocument"];
            version: number;
            is_active: boolean;
            actor_type: string;
            actor_id: string;
            /** Format: date-time */
            created_at: string;
        };
        PolicyWarning: {
            /** @example policy_json.rules[0].if.value */
            path: string;
            message: string;
        };
        PriceListChange: {
            provider: string;
            model: string;
            /**
             * @description A change may be to a fee, a tier or a fact alone.
             * @enum {string}
             */
            change: "added" | "changed" | "removed";
            /** @description Micro-dollars for a million tokens. Null for a model that is not listed. */
            before: {
                input: number;
                output: number;
            } | null;
            /** @description Micro-dollars for a million tokens. Null for a model that is not listed. */
            after: {
                input: number;
                output: number;
            } | null;
        };
        PriceListLoad: {
            /** @enum {string} */
            format: "genai-prices" | "keel.catalogue.v1";
            /** @description The SHA-256 of its text, as UTF-8 with plain line endings. */
            digest: string;
            source: string;
            /** @description How many prices it gives, of providers that Keel can call. */
            models: number;
            rules: number;
            dry_run: boolean;
            changes: components["schemas"]["PriceListChange"][];
            /** @description Entries that were left out. These models keep the price that ships. */
            skipped: {
                provider: string;
                model: string;
                reason: string;
            }[];
        };
        PriceListReset: {
            removed: components["schemas"]["LoadedPriceList"][];
            changes: components["schemas"]["PriceListChange"][];
        };
        /**
         * @example {
         *       "per_million_tokens": {
         *         "input": 150000,
         *         "output": 600000
         *       }
         *     }
         */
        PriceRates: {
            per_million_tokens?: {
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                input: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                output: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                cache_read?: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                cache_write?: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                cache_write_1h?: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                reasoning?: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                input_audio?: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                cache_read_audio?: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                input_image?: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                output_audio?: number;
                /** @description Micro-dollars: 1,000,000 to the dollar. */
                output_image?: number;
            };
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_million_characters?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_audio_hour?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_image?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_web_search?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_preview_search?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_file_search?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_code_session?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_maps_search?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_x_search?: number;
            /** @description Micro-dollars: 1,000,000 to the dollar. */
            per_request?: number;
        };
        Project: {
            /** Format: uuid */
            id: string;
            name: string;
            environment_type: string;
            is_active: boolean;
            /** Format: uuid */
            owner_user_id: string;
            org_id: null;
            /** Format: date-time */
            created_at: string;
        };
        ProjectPolicy: {
            /** Format: uuid */
            project_id: string;
            version: number;
            overrides: components["schemas"]["Overrides"];
            /** @description On a change, what in it will not do as it says. */
            warnings?: {
                code: string;
                path: string;
                message: string;
            }[];
        };
        ProjectPrice: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            provider: string;
            model: string;
            usd_micros: components["schemas"]["PriceRates"];
            /** @description In place of the catalogue's. */
            context_window?: number;
            /** @description In place of the catalogue's. */
            max_output_tokens?: number;
            /** Format: date-time */
            updated_at: string;
        };
        /** @description `false` is stored as `true`, and `allow` as `block`, with a warning. */
        PromptFirewallOverride: {
            enabled?: boolean;
            rules?: {
                /** @enum {string} */
                api_key_like?: "block" | "allow";
                /** @enum {string} */
                authorization_bearer_like?: "block" | "allow";
                /** @enum {string} */
                x_api_key_header_like?: "block" | "allow";
                /** @enum {string} */
                private_key_block_like?: "block" | "allow";
                /** @enum {string} */
                ssn_like?: "block" | "allow";
                /** @enum {string} */
                credit_card_like?: "block" | "allow";
                /** @enum {string} */
                prompt_injection_like?: "block" | "allow";
                /** @enum {string} */
                system_prompt_exfiltration_like?: "block" | "allow";
                /** @enum {string} */
                context_secret_exfiltration_like?: "block" | "allow";
                /** @enum {string} */
                filename_sensitive_like?: "block" | "allow";
                /** @enum {string} */
                url_domain_risky?: "block" | "allow";
            };
            /** @enum {string} */
            api_key_like?: "block" | "allow";
            /** @enum {string} */
            authorization_bearer_like?: "block" | "allow";
            /** @enum {string} */
            x_api_key_header_like?: "block" | "allow";
            /** @enum {string} */
            private_key_block_like?: "block" | "allow";
            /** @enum {string} */
            ssn_like?: "block" | "allow";
            /** @enum {string} */
            credit_card_like?: "block" | "allow";
            /** @enum {string} */
            prompt_injection_like?: "block" | "allow";
            /** @enum {string} */
            system_prompt_exfiltration_like?: "block" | "allow";
            /** @enum {string} */
            context_secret_exfiltration_like?: "block" | "allow";
            /** @enum {string} */
            filename_sensitive_like?: "block" | "allow";
            /** @enum {string} */
            url_domain_risky?: "block" | "allow";
            /** @description What a match in the newest tool results does. By default, `block`. */
            tool_results?: components["schemas"]["FirewallToolResults"];
            /** @description The same for single API keys, by their id. */
            tool_results_by_key?: {
                [key: string]: components["schemas"]["FirewallToolResults"];
            };
        };
        PromptFirewallStrengthening: {
            /**
             * @default baseline
             * @enum {string}
             */
            profile: "baseline" | "strict";
            /** @default [] */
            custom_rules: components["schemas"]["FirewallCustomRule"][];
            /** @default [] */
            extra_detectors: components["schemas"]["FirewallExtraDetector"][];
        };
        PromptFirewallStrengtheningInput: {
            /**
             * @default baseline
             * @enum {string}
             */
            profile?: "baseline" | "strict";
            /** @default [] */
            custom_rules?: components["schemas"]["FirewallCustomRuleInput"][];
            /** @default [] */
            extra_detectors?: components["schemas"]["FirewallExtraDetector"][];
        };
        ProtectedResourceMetadata: {
            resource: string;
            resource_name: string;
            authorization_servers: string[];
            bearer_methods_supported: string[];
            scopes_supported: string[];
        };
        ProviderKey: {
            /** @description Which of OpenAI's protocols it speaks. Translated calls use the first. */
            protocols?: ("openai.chat" | "openai.responses")[];
            /** @description What GET /v1/models lists for it. Others can still be called. */
            models?: string[];
            /** @description For Azure: the version of the dated API. Without it, the v1 API is used. */
            api_version?: string;
            /** @description For Bedrock. */
            region?: string;
            /** @description For Bedrock: requests are then signed, with raw_key as the secret access key. */
            access_key_id?: string;
            /** @description The names in each rule. */
            headers?: {
                set: string[];
                forward: string[];
                remove: string[];
            };
            provider: string;
            kind: string;
            /** @enum {string} */
            status: "set" | "not_set";
            key_prefix: string | null;
            base_url: string | null;
            rotated_at: string | null;
            /** @description What can be seen without asking the provider. */
            problems: components["schemas"]["ProviderProblem"][];
        };
        /** @enum {string} */
        ProviderKind: "openai" | "anthropic" | "google" | "xai" | "meta" | "azure" | "bedrock" | "deepseek" | "groq" | "mistral" | "openrouter" | "perplexity" | "together" | "qwen" | "kimi" | "glm" | "openai-compatible";
        ProviderKindSettings: {
            kind: string;
            /** @description The settings that it cannot do without. */
            requires: string[];
            /** @description Its settings beside raw_key, base_url, models and headers. */
            takes: string[];
        };
        ProviderProblem: {
            /** @enum {string} */
            code: "private_address" | "wrong_path" | "key_refused" | "unpriced_models";
            /** @description What is wrong, and the fix. */
            message: string;
            /** @description What to add to KEEL_ALLOW_PRIVATE_HOSTS. */
            host?: string;
            /** @description The address to save instead. */
            base_url?: string;
            /** @description Those with no price. Empty if no name is known. */
            models?: string[];
        };
        ProviderTest: {
            provider: string;
            /** @description Whether the provider answered, and accepted the key. */
            ok: boolean;
            message: string;
            problems: components["schemas"]["ProviderProblem"][];
        };
        PublicKey: {
            key_id: string;
            /** @constant */
            algorithm: "ed25519";
            /** @description `ed25519:` and the key in base64. */
            public_key: string;
            /** @enum {string} */
            purpose: "export_signing" | "integrity_checkpoint" | "permit_binding_signing";
            /**
             * @description What a retired key signed still verifies. What a revoked key signed does not.
             * @enum {string}
             */
            status: "active" | "retired" | "revoked";
            /** Format: date-time */
            valid_from: string;
            valid_to: string | null;
            revoked_at: string | null;
        };
        ReasonCount: {
            reason: string;
            count: number;
        };
        RedirectFinish: {
            flow: string;
            /** @description The query string with which the issuer sent the browser back. */
            query: string;
        };
        RedirectStart: {
            /** @description Send the browser here. */
            authorization_url: string;
            /** @description Keep it in that browser for the next step. It lasts 15 minutes. */
            flow: string;
        };
        RedirectToken: {
            access_token: string;
            /** @constant */
            token_type: "bearer";
            /** @description Seconds. */
            expires_in: number;
        };
        RequestTimeline: {
            /** Format: uuid */
            project_id: string;
            request_id: string;
            permit_ids: string[];
            job_ids: string[];
            session_ids: string[];
            events: components["schemas"]["TimelineEvent"][];
        };
        RequestUnderReview: {
            /** Format: uuid */
            permit_id: string;
            provider: string;
            model: string;
            /** @example openai.chat */
            protocol: string;
            /** @description The JSON text that would be sent, with caps and redactions applied. Of a form, its text fields. */
            body: string;
            files: {
                field: string;
                filename: string;
                media_type: string;
                size_bytes: number;
            }[];
            /** @description SHA-256 of the bytes that would be sent, as the permit signs it. */
            final_request_hash: string;
        };
        Review: {
            /** @enum {string} */
            attestation_type: "approve" | "reject";
            actor_type: string;
            actor_id: string;
            role: string | null;
            attestor: string | null;
            rationale: string | null;
            evidence_url: string | null;
            /** Format: date-time */
            attested_at: string;
        };
        Revocation: {
            reason_code: string;
        };
        RevokedPermit: {
            revocation_event_id: string;
            revocation_event: {
                [key: string]: unknown;
            };
            permit: components["schemas"]["Permit"];
        };
        /** @enum {string} */
        Role: "owner" | "admin" | "approver" | "auditor";
        RoutingRequest: {
            provider?: string | null;
            model?: string | null;
            /** @description Tried in order after a timeout, a connection error, a 429 or a 5xx. */
            fallback_chain?: {
                provider: string;
                model: string;
            }[] | null;
            allow_cross_provider_fallback?: boolean | null;
            /** @description Accepted, and not used in choosing a target. */
            priority?: ("cheap" | "balanced" | "quality") | null;
            /** @description Accepted, and not used in choosing a target. */
            task_type?: string | null;
            /** @description Accepted, and not used in choosing a target. */
            latency_target_ms?: number | null;
        };
        RuleActivity: {
            /** @description How many of those requests meet its condition as it is now. */
            matched: number;
            last_matched_at: string | null;
            /** @description How many this version of the rule denied, throttled or sent for approval. */
            stopped: number;
        };
        RuleSource: {
            policy_id: string;
            policy_version: number;
            rule_index: number;
        };
        RuleTrace: {
            policy_id: string;
            policy_version: number;
            rule_index: number;
            action: string;
            matched: boolean;
            conditions: {
                path: string;
                condition: components["schemas"]["Condition"];
                /** @description The value that it read. Always null for an argument. */
                actual: unknown;
                matched: boolean;
                /**
                 * @description Why it is neither true nor false: it is about the other kind of call, it holds for only some of a list, the argument does not tell, or no argument was read.
                 * @enum {string}
                 */
                undecided?: "other_kind" | "mixed" | "unreadable" | "not_judged";
            }[];
        };
        SavedApiKey: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            project_id: string;
            prefix: string;
            name: string | null;
            description: string | null;
            /** @enum {string} */
            scope: "client" | "admin" | "approval" | "agent";
            subject: {
                type: string;
                id: string;
            } | null;
            limits: components["schemas"]["KeyLimits"] | null;
            context: {
                [key: string]: unknown;
            };
            created_by: string | null;
            /** Format: date-time */
            created_at: string;
            revoked_at: string | null;
            last_used_at: string | null;
            expires_at: string | null;
            /** @description What in the rules is valid, but will not do what it seems to. The rules decide as they are written. */
            warnings?: components["schemas"]["PolicyWarning"][];
        };
        SavedPolicy: {
            /** Format: uuid */
            id: string;
            org_id: null;
            /** Format: uuid */
            project_id: string;
            name: string;
            policy_json: components["schemas"]["PolicyDocument"];
            version: number;
            is_active: boolean;
            description: string | null;
            archived_at: string | null;
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            updated_at: string;
            /** @description What in the rules is valid, but will not do what it seems to. The rules decide as they are written. */
            warnings: components["schemas"]["PolicyWarning"][];
        };
        SeenField: {
            /** @example context.team */
            field: string;
            /** @description Commonest first. */
            values: {
                value: string | number | boolean;
                /** @description The name of the key that the value is the id of. */
                name?: string;
            }[];
        };
        SignInMethods: {
            /** @description The issuer whose JWTs serve as a user's token. */
            oidc: {
                issuer: string;
                audience: string;
            } | null;
            /** @description The issuer at whose page a user can sign in. */
            oidc_redirect: {
                issuer: string;
                redirect_uri: string;
            } | null;
        };
        SignedPermitBundle: {
            /** @description The exact text that the manifest signs. Save it unchanged. */
            bundle: string;
            manifest: components["schemas"]["ExportManifest"];
        };
        StatusSummary: {
            /**
             * @description Down if calls cannot be decided; degraded if a provider is failing.
             * @enum {string}
             */
            status: "ok" | "degraded" | "down";
            ready: boolean;
            /** Format: date-time */
            checked_at: string;
            providers: {
                provider: string;
                /**
                 * @description Unknown with no call in five minutes.
                 * @enum {string}
                 */
                status: "ok" | "degraded" | "down" | "unknown";
            }[];
        };
        Subject: {
            type: string;
            id: string;
            attributes?: {
                [key: string]: unknown;
            };
        };
        TargetEdit: {
            /** @constant */
            op: "set";
            /**
             * @description A path in the provider's own payload. `[*]` stands for every item of a list.
             * @example tools[*].function.strict
             */
            field: string;
            /** @description It applies only to requests in these. By default all, except that `set` skips counts and compaction. */
            protocols?: ("openai.chat" | "openai.responses" | "openai.embeddings" | "openai.images" | "openai.image_edits" | "openai.speech" | "openai.transcriptions" | "openai.input_tokens" | "openai.compaction" | "openai.completions" | "openai.moderations" | "anthropic.messages" | "anthropic.count_tokens" | "gemini.generate" | "gemini.count_tokens" | "gemini.batch_embed" | "gemini.embed" | "bedrock.converse")[];
            /** @description Any JSON. */
            value: unknown;
        } | {
            /** @constant */
            op: "remove";
            /**
             * @description A path in the provider's own payload. `[*]` stands for every item of a list.
             * @example tools[*].function.strict
             */
            field: string;
            /** @description It applies only to requests in these. By default all, except that `set` skips counts and compaction. */
            protocols?: ("openai.chat" | "openai.responses" | "openai.embeddings" | "openai.images" | "openai.image_edits" | "openai.speech" | "openai.transcriptions" | "openai.input_tokens" | "openai.compaction" | "openai.completions" | "openai.moderations" | "anthropic.messages" | "anthropic.count_tokens" | "gemini.generate" | "gemini.count_tokens" | "gemini.batch_embed" | "gemini.embed" | "bedrock.converse")[];
        } | {
            /** @constant */
            op: "rewrite";
            /**
             * @description A path in the provider's own payload. `[*]` stands for every item of a list.
             * @example tools[*].function.strict
             */
            field: string;
            /** @description It applies only to requests in these. By default all, except that `set` skips counts and compaction. */
            protocols?: ("openai.chat" | "openai.responses" | "openai.embeddings" | "openai.images" | "openai.image_edits" | "openai.speech" | "openai.transcriptions" | "openai.input_tokens" | "openai.compaction" | "openai.completions" | "openai.moderations" | "anthropic.messages" | "anthropic.count_tokens" | "gemini.generate" | "gemini.count_tokens" | "gemini.batch_embed" | "gemini.embed" | "bedrock.converse")[];
            /** @description An RE2 pattern. Every match in the text at or below `field` is replaced. */
            pattern: string;
            /** @description `$0` is the match, `$1` to `$9` its groups, and `$$` a dollar sign. */
            replacement: string;
        };
        ThrottledPermit: {
            /** @enum {string} */
            decision: "allow" | "deny" | "challenge";
            /** @enum {string} */
            display_decision: "allow" | "deny" | "challenge" | "throttle";
            /** @description The reason code as it was signed. */
            reason: string;
            /** @description As `reason`, until a review has ended. */
            reason_code: string;
            message: string;
            display_reason: string;
            reason_detail: {
                category: string;
                kind: string;
                outcome: string;
                outcome_detail: components["schemas"]["OutcomeDetail"];
            };
            outcome_detail: components["schemas"]["OutcomeDetail"];
            /** @enum {string} */
            decision_source: "policy" | "project_overrides" | "built_in";
            decision_details: {
                /** @enum {string} */
                decision: "allow" | "deny" | "challenge";
                code: string;
                deny_code: string | null;
                reason: string;
            };
            metadata: {
                policy_id: string;
                policy_version: string;
                /** Format: date-time */
                evaluated_at: string;
            };
            rule: components["schemas"]["RuleSource"] | null;
            actions: {
                type: string;
                message: string;
            }[];
            constraints: components["schemas"]["Constraints"] | null;
            budgets: components["schemas"]["Budgets"] | null;
            limits: components["schemas"]["LimitState"][];
            warnings: {
                code: string;
                message: string;
                source: components["schemas"]["RuleSource"] | null;
            }[];
            previews: {
                would: string;
                code: string;
                message: string;
                source: components["schemas"]["RuleSource"] | null;
            }[];
            estimated_cost_usd: number | null;
            projected_cost: {
                amount_micros: number;
                /** @constant */
                currency: "USD";
            } | null;
            budget_envelope: components["schemas"]["EnvelopeReservation"] | null;
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            permit_id: string;
            /** Format: uuid */
            project_id: string;
            request_id: string;
            session_id: string | null;
            surface: string;
            /** Format: uuid */
            key_id: string;
            /** @description The request was made with a key derived from `key_id`. */
            key_is_derived: boolean;
            /** @description The label `context.team`. */
            team: string | null;
            parent_permit_id: string | null;
            delegation_depth: number;
            /** @enum {string} */
            status: "evaluated" | "awaiting_attestation" | "attested" | "rejected" | "dispatched" | "closed" | "completed" | "expired" | "revoked";
            actions_json: {
                type: string;
                message: string;
            }[];
            constraints_json: components["schemas"]["Constraints"] | null;
            budgets_json: components["schemas"]["Budgets"] | null;
            subject_type: string;
            subject_id: string;
            action_name: string;
            resource_provider: string;
            resource_model: string;
            resource_operation: string;
            resource_modality: string | null;
            estimated_input_tokens: number;
            estimated_output_tokens: number;
            max_output_tokens_requested: number | null;
            hold_usd_micros: number;
            actual_input_tokens: number | null;
            actual_output_tokens: number | null;
            actual_total_tokens: number | null;
            actual_cost_usd_micros: number | null;
            /**
             * @example metered
             * @example estimated
             * @example reported
             * @example unpriced
             * @example missing_usage_report
             */
            accounting_disposition: string | null;
            usage_verification_method: string | null;
            usage_verification_status: string | null;
            usage_verification_updated_at: string | null;
            closure_status: string | null;
            /** @description How the call went. Null unless Keel made it. */
            call: components["schemas"]["Call"] | null;
            request_fingerprint: string;
            binding_request_hash: string | null;
            idempotency_key: string;
            policy_id: string;
            policy_version: string;
            routing: {
                [key: string]: unknown;
            } | null;
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            issued_at: string;
            /** @description When the open hold or review ends; afterwards, as it was signed. */
            expires_at: string | null;
            /** @description Null unless the permit was challenged. */
            review: {
                requirements: components["schemas"]["ApprovalRequirement"][];
                reviews: components["schemas"]["Review"][];
            } | null;
            /** @description The signed permit, with the facts and counters that were read. */
            permit_decision: {
                [key: string]: unknown;
            };
            permit: {
                /** Format: uuid */
                permit_id: string;
                /** @constant */
                decision: "throttled";
                reason_code: string;
                message: string;
                outcome_detail: components["schemas"]["OutcomeDetail"];
            };
            error: {
                code: string;
                message: string;
            };
        };
        TimelineEvent: {
            /** Format: date-time */
            timestamp: string;
            event_type: string;
            /** @enum {string} */
            source: "permits" | "execution_events" | "jobs";
            /** @enum {string} */
            phase: "firewall" | "routing" | "permit" | "queue" | "execution" | "accounting";
            provider: string | null;
            model: string | null;
            permit_id: string | null;
            request_id: string;
            job_id: string | null;
            session_id: string | null;
            /** @description Always has the `event_id` of the chain entry that this was read from. */
            metadata: {
                [key: string]: unknown;
            };
        };
        TimestampReceipt: {
            provider: string;
            url: string;
            /** Format: date-time */
            requested_at: string;
            /** @description The RFC 3161 token, in DER and base64. */
            receipt_b64: string;
            receipt_hash: string;
        };
        UsageFigures: {
            spend_usd_micros: number;
            /** @description The part of the spend for which no usage was reported. */
            estimated_spend_usd_micros: number;
            /** @description Calls to a model with no price, which the spend leaves out. */
            unpriced_count: number;
            /** @description Calls that Keel's cache answered. */
            cache_hit_count: number;
            /** @description What those calls had cost when they were really made. */
            cache_savings_usd_micros: number;
            input_tokens: number;
            output_tokens: number;
            request_count: number;
            error_count: number;
            failure_count: number;
            permit_count: number;
            allow_count: number;
            deny_count: number;
            challenge_count: number;
        };
        UsageOverview: {
            window: components["schemas"]["MetricsWindow"];
            /** @enum {string} */
            interval: "day" | "hour" | "minute";
            totals: components["schemas"]["UsageFigures"];
            /** @description Every interval, empty ones too. */
            series: {
                spend_usd_micros: number;
                /** @description The part of the spend for which no usage was reported. */
                estimated_spend_usd_micros: number;
                /** @description Calls to a model with no price, which the spend leaves out. */
                unpriced_count: number;
                /** @description Calls that Keel's cache answered. */
                cache_hit_count: number;
                /** @description What those calls had cost when they were really made. */
                cache_savings_usd_micros: number;
                input_tokens: number;
                output_tokens: number;
                request_count: number;
                error_count: number;
                failure_count: number;
                permit_count: number;
                allow_count: number;
                deny_count: number;
                challenge_count: number;
                /** Format: date-time */
                start: string;
            }[];
            by_provider: {
                spend_usd_micros: number;
                request_count: number;
                deny_count: number;
                error_count: number;
                provider: string;
            }[];
            by_model: {
                spend_usd_micros: number;
                request_count: number;
                deny_count: number;
                error_count: number;
                provider: string;
                model: string;
            }[];
            by_subject: {
                spend_usd_micros: number;
                request_count: number;
                deny_count: number;
                error_count: number;
                subject_type: string;
                subject_id: string;
                /** @description A key's name, where the subject is a key. Otherwise `subject_id`. */
                subject_name: string;
            }[];
            /** @description By the label `context.team`. Null stands for the calls that had none. */
            by_team: {
                spend_usd_micros: number;
                request_count: number;
                deny_count: number;
                error_count: number;
                team: string | null;
            }[];
            denial_reasons: components["schemas"]["ReasonCount"][];
            error_causes: {
                provider: string;
                cause: components["schemas"]["FailureCause"];
                count: number;
            }[];
            /** @description Of calls that a provider answered in full. Null where there are none, and for one subject. */
            latency: {
                duration_ms: components["schemas"]["Percentiles"] | null;
                first_token_ms: components["schemas"]["Percentiles"] | null;
            };
        };
        UsageProof: {
            /** @enum {string} */
            method: "provider_receipt" | "signed_callback" | "caller_report" | "manual_reconciliation";
            provider_request_id?: string | null;
            /** @description Only its SHA-256 is kept. */
            receipt_json?: {
                [key: string]: unknown;
            } | null;
            receipt_sha256?: string | null;
            signature?: string | null;
            signature_key_id?: string | null;
            signed_at?: string | null;
            evidence_url?: string | null;
            metadata?: {
                [key: string]: unknown;
            } | null;
        };
        UsageReport: {
            actual_input_tokens?: number | null;
            actual_output_tokens?: number | null;
            /** @description Any excess over input and output counts as output. */
            actual_total_tokens?: number | null;
            usage?: {
                input_tokens?: number | null;
                output_tokens?: number | null;
            } | null;
            /** @description Without a cost, the tokens are priced. */
            cost_usd_micros?: number | null;
            cost_usd?: (number | string) | null;
            provider?: string | null;
            model?: string | null;
            usage_idempotency_key?: string | null;
            usage_metrics?: ({
                [key: string]: unknown;
            }[] | {
                [key: string]: unknown;
            }) | null;
            metadata?: {
                [key: string]: unknown;
            } | null;
            verification: components["schemas"]["UsageProof"];
        };
        UsageReview: {
            /** @enum {string} */
            method: "provider_receipt" | "signed_callback" | "caller_report" | "manual_reconciliation";
            provider_request_id?: string | null;
            /** @description Only its SHA-256 is kept. */
            receipt_json?: {
                [key: string]: unknown;
            } | null;
            receipt_sha256?: string | null;
            signature?: string | null;
            signature_key_id?: string | null;
            signed_at?: string | null;
            evidence_url?: string | null;
            metadata?: {
                [key: string]: unknown;
            } | null;
            /** @enum {string} */
            status: "pending" | "verified" | "rejected" | "reconciled";
            reason?: string | null;
        };
        UsageReviewRecord: {
            /** @enum {string} */
            method: "provider_receipt" | "signed_callback" | "caller_report" | "manual_reconciliation";
            provider_request_id?: string | null;
            /** @description Only its SHA-256 is kept. */
            receipt_json?: {
                [key: string]: unknown;
            } | null;
            receipt_sha256?: string | null;
            signature?: string | null;
            signature_key_id?: string | null;
            signed_at?: string | null;
            evidence_url?: string | null;
            metadata?: {
                [key: string]: unknown;
            } | null;
            /** @enum {string} */
            status: "pending" | "verified" | "rejected" | "reconciled";
            reason?: string | null;
            /** @description Of its chain event. */
            id: string;
            /** Format: uuid */
            permit_id: string;
            /** Format: uuid */
            project_id: string;
            /** Format: date-time */
            created_at: string;
            verified_at: string | null;
        };
        User: {
            /** Format: uuid */
            id: string;
            email: string;
            role: components["schemas"]["Role"];
            has_password: boolean;
            /** Format: date-time */
            created_at: string;
        };
        UserChange: {
            role?: components["schemas"]["Role"];
            /** @description Null removes it. Either way the user's own tokens end. */
            password?: string | null;
        };
        UserToken: {
            access_token: string;
            /** @constant */
            token_type: "bearer";
            /** @description Seconds. */
            expires_in: number;
            /** @description Keep it, and send it with the next sign-in. It opens nothing alone. */
            device_token: string;
        };
        VirtualModel: {
            name: string;
            description?: string;
            /**
             * @default priority
             * @enum {string}
             */
            strategy: "priority" | "weighted" | "round_robin";
            targets: {
                provider: string;
                model: string;
                /**
                 * @description Its share of first attempts under the weighted strategy. At 0 it is only a fallback.
                 * @default 1
                 */
                weight: number;
                /** @description It takes no request estimated below this. */
                min_input_tokens?: number;
                /** @description It takes no request estimated above this. */
                max_input_tokens?: number;
                /** @description Made in order to the provider's own payload, before the firewall and policy judge it. */
                edits?: components["schemas"]["TargetEdit"][];
                /**
                 * @description Open while the replica that answers is passing the target over.
                 * @enum {string}
                 */
                circuit: "closed" | "open";
            }[];
            /**
             * @description In all. Once every target has been tried, they are tried again.
             * @default 3
             */
            max_attempts: number;
            /**
             * @description The most to wait before a second round of attempts. It doubles each round.
             * @default 250
             */
            retry_delay_ms: number;
            breaker: {
                /**
                 * @description After this many in a row, a target is passed over.
                 * @default 5
                 */
                failures: number;
                /**
                 * @description How long until it is tried again.
                 * @default 30
                 */
                cooldown_seconds: number;
            };
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            updated_at: string;
        };
        VirtualModelDefinition: {
            description?: string;
            /**
             * @default priority
             * @enum {string}
             */
            strategy?: "priority" | "weighted" | "round_robin";
            targets: {
                provider: string;
                model: string;
                /**
                 * @description Its share of first attempts under the weighted strategy. At 0 it is only a fallback.
                 * @default 1
                 */
                weight?: number;
                /** @description It takes no request estimated below this. */
                min_input_tokens?: number;
                /** @description It takes no request estimated above this. */
                max_input_tokens?: number;
                /** @description Made in order to the provider's own payload, before the firewall and policy judge it. */
                edits?: components["schemas"]["TargetEdit"][];
            }[];
            /**
             * @description In all. Once every target has been tried, they are tried again.
             * @default 3
             */
            max_attempts?: number;
            /**
             * @description The most to wait before a second round of attempts. It doubles each round.
             * @default 250
             */
            retry_delay_ms?: number;
            /** @default {} */
            breaker?: {
                /**
                 * @description After this many in a row, a target is passed over.
                 * @default 5
                 */
                failures?: number;
                /**
                 * @description How long until it is tried again.
                 * @default 30
                 */
                cooldown_seconds?: number;
            };
        };
    };
    responses: {
        /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
        InvalidRequest: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                /**
                 * @example {
                 *       "error": {
                 *         "code": "invalid_request",
                 *         "message": "subject.id: is required",
                 *         "field": "subject.id"
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["Error"];
            };
        };
        /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
        Unauthorized: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                /**
                 * @example {
                 *       "error": {
                 *         "code": "unauthorized",
                 *         "message": "No credential. Send \"Authorization: Bearer <project key or user token>\"."
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["Error"];
            };
        };
        /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
        Forbidden: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                /**
                 * @example {
                 *       "error": {
                 *         "code": "insufficient_scope",
                 *         "message": "This route needs a key with scope admin, and this one has client."
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["Error"];
            };
        };
        /** @description `not_found`: there is no such thing, or it belongs to another project. */
        NotFound: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                /**
                 * @example {
                 *       "error": {
                 *         "code": "not_found",
                 *         "message": "No such permit."
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["Error"];
            };
        };
        /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
        Conflict: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                /**
                 * @example {
                 *       "error": {
                 *         "code": "idempotency_conflict",
                 *         "message": "This Idempotency-Key was used for a different request."
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["Error"];
            };
        };
        /** @description `request_too_large`: the body is past the limit that the message states. */
        TooLarge: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                /**
                 * @example {
                 *       "error": {
                 *         "code": "request_too_large",
                 *         "message": "body: is larger than the 1048576 bytes that this route takes",
                 *         "field": "body"
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["Error"];
            };
        };
        /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
        Throttled: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                /**
                 * @example {
                 *       "error": {
                 *         "code": "budget.rate_limit_throttled",
                 *         "message": "The rate limit is reached."
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["Error"];
            };
        };
        /** @description `upstream_error`: the call was allowed, and the provider failed. */
        UpstreamError: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                /**
                 * @example {
                 *       "error": {
                 *         "code": "upstream_error",
                 *         "message": "The provider answered 500."
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["Error"];
            };
        };
        /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
        Failure: {
            headers: {
                [name: string]: unknown;
            };
            content: {
                /**
                 * @example {
                 *       "error": {
                 *         "code": "service_unavailable",
                 *         "message": "The database cannot be reached. Try again shortly."
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["Error"];
            };
        };
    };
    parameters: {
        /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
        ProjectId: string;
        /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
        IdempotencyKey: string;
        /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
        Subject: string;
        /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
        Context: string;
        /** @description The budget envelope to charge. */
        BudgetEnvelope: string;
        /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
        ApprovedPermit: string;
        /** @description Accept a stored reply to the same request that is at most this old. */
        CacheSeconds: number;
        /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
        Timestamp: string;
        /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
        Nonce: string;
    };
    requestBodies: never;
    headers: {
        /** @description The id of the call's permit. */
        "x-keel-permit-id": string;
        /** @description `allow`, `deny` or `challenge`. */
        "x-keel-decision": string;
        /** @description The id of the request's timeline. */
        "x-keel-request-id": string;
        /** @description The provider that was chosen. */
        "x-keel-provider": string;
        /** @description The model that was chosen. */
        "x-keel-model": string;
        /** @description Why that target was chosen. */
        "x-keel-routing-reason": string;
        /** @description The output cap that was applied, if any. */
        "x-keel-max-output-tokens": string;
        /** @description For an unlisted model, the listed one whose price stands in. */
        "x-keel-price-assumed": string;
        /** @description `pass`, or the id of the rule that refused the call. */
        "x-keel-firewall-result": string;
    };
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    get_well_known_oauth_protected_resource: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProtectedResourceMetadata"];
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_well_known_oauth_protected_resource_mcp: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProtectedResourceMetadata"];
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_well_known_oauth_protected_resource_mcp_search: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProtectedResourceMetadata"];
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_well_known_oauth_protected_resource_mcp_servers_slug: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProtectedResourceMetadata"];
                };
            };
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_chat_completions: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_completions: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_docs: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/html": string;
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_docs_reference_css: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/css": string;
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_docs_reference_js: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/javascript": string;
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    post_embeddings: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_health: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @constant */
                        status: "ok";
                    };
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_healthz: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @constant */
                        status: "ok";
                    };
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_mcp: {
        parameters: {
            query?: never;
            header?: {
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
        };
    };
    post_mcp: {
        parameters: {
            query?: never;
            header?: {
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["McpMessageInput"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpMessage"];
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
        };
    };
    delete_mcp: {
        parameters: {
            query?: never;
            header?: {
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
        };
    };
    get_mcp_search: {
        parameters: {
            query?: never;
            header?: {
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
        };
    };
    post_mcp_search: {
        parameters: {
            query?: never;
            header?: {
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["McpMessageInput"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpMessage"];
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
        };
    };
    delete_mcp_search: {
        parameters: {
            query?: never;
            header?: {
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
        };
    };
    get_mcp_servers_slug: {
        parameters: {
            query?: never;
            header?: {
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
        };
    };
    post_mcp_servers_slug: {
        parameters: {
            query?: never;
            header?: {
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                slug: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["McpMessageInput"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpMessage"];
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
        };
    };
    delete_mcp_servers_slug: {
        parameters: {
            query?: never;
            header?: {
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpFailure"];
                };
            };
        };
    };
    post_messages: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_messages_count_tokens: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_metrics: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/plain": string;
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_models: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelList"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_models_path: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Model"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_models_path: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[];
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
        };
    };
    post_moderations: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model?: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_openapi_json: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_readyz: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @constant */
                        status: "ok";
                    };
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    post_responses: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_responses_compact: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_responses_input_tokens: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_responses_id: {
        parameters: {
            query?: {
                stream?: "false";
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    delete_responses_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        id: string;
                        /** @constant */
                        object: "response";
                        /** @constant */
                        deleted: true;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_api_keys: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
                status?: "active" | "revoked" | "expired" | "all";
                scope?: "client" | "admin" | "approval" | "agent";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ListedApiKey"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_api_keys: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                /**
                 * @example {
                 *       "name": "Nightly agent",
                 *       "scope": "agent",
                 *       "subject": {
                 *         "type": "agent",
                 *         "id": "nightly"
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["NewApiKey"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreatedApiKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_api_keys_derive: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewDerivedKey"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreatedDerivedKey"];
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["CreatedDerivedKey"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["CreatedDerivedKey"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["CreatedDerivedKey"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["CreatedDerivedKey"];
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["CreatedDerivedKey"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["CreatedDerivedKey"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["CreatedDerivedKey"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["CreatedDerivedKey"];
                };
            };
        };
    };
    post_v1_api_keys_derived_id_revoke: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DerivedKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    patch_v1_api_keys_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["ApiKeyPatch"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SavedApiKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_api_keys_id_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ApiKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_audit_checkpoints_verify: {
        parameters: {
            query?: {
                /** @description The latest, if absent. */
                checkpoint_id?: string;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckpointVerification"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_audit_integrity: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["IntegrityReport"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_auth_login: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Credentials"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["UserToken"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_auth_logout: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_auth_me: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["User"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_auth_methods: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SignInMethods"];
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    post_v1_auth_oidc_finish: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RedirectFinish"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RedirectToken"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_auth_oidc_start: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RedirectStart"];
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    post_v1_auth_password: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["PasswordChange"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["UserToken"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_capture_erasures: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CaptureErasure"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        erased_calls: number;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_capture_sessions: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
                /** @description Only the session that holds this permit's call. */
                permit_id?: string;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["CaptureSession"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_capture_sessions_id: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CaptureSessionCalls"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_captures_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Capture"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_chat_completions: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "model": "openai/gpt-4o-mini",
                 *       "messages": [
                 *         {
                 *           "role": "user",
                 *           "content": "Name three uses of a ship’s keel."
                 *         }
                 *       ],
                 *       "max_tokens": 100
                 *     }
                 */
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_v1_completions: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_compliance_exports: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
                status?: "queued" | "running" | "completed" | "failed";
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Export"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_compliance_exports: {
        parameters: {
            query?: {
                include_chain_entries?: boolean;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                /**
                 * @example {
                 *       "export_type": "full_audit",
                 *       "format": "json"
                 *     }
                 */
                "application/json": components["schemas"]["NewExport"];
            };
        };
        responses: {
            /** @description Success. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Export"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_compliance_exports_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Export"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_compliance_exports_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_compliance_exports_id_download: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/octet-stream": unknown;
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_compliance_exports_id_manifest: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ExportManifest"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_compliance_keys: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["KeyManifest"];
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_v1_control_plane_aliases: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        aliases: components["schemas"]["ModelAlias"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_control_plane_aliases: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewModelAlias"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelAlias"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_control_plane_aliases_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_control_plane_budget_envelopes: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["BudgetEnvelope"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_control_plane_budget_envelopes: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewBudgetEnvelope"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BudgetEnvelope"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    patch_v1_control_plane_budget_envelopes_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["BudgetEnvelopePatch"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["BudgetEnvelope"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_dashboard_observability_chargeback: {
        parameters: {
            query?: {
                /** @description Without it, every project that you may see. */
                project_id?: string;
                /** @description 24h, unless `from` is given. */
                window?: "1h" | "24h" | "7d" | "30d" | "90d";
                /** @description Included. Rounded up to a whole minute. */
                from?: string;
                /** @description Not included. Rounded up to a whole minute; now if absent. */
                to?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/csv": string;
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_dashboard_observability_summary: {
        parameters: {
            query?: {
                /** @description Without it, every project that you may see. */
                project_id?: string;
                /** @description 24h, unless `from` is given. */
                window?: "1h" | "24h" | "7d" | "30d" | "90d";
                /** @description Included. Rounded up to a whole minute. */
                from?: string;
                /** @description Not included. Rounded up to a whole minute; now if absent. */
                to?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CostSummary"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_dashboard_observability_usage: {
        parameters: {
            query?: {
                /** @description Without it, every project that you may see. */
                project_id?: string;
                /** @description 24h, unless `from` is given. */
                window?: "1h" | "24h" | "7d" | "30d" | "90d";
                /** @description Included. Rounded up to a whole minute. */
                from?: string;
                /** @description Not included. Rounded up to a whole minute; now if absent. */
                to?: string;
                /** @description Of the series, in UTC. Chosen to suit the window if absent. */
                interval?: "day" | "hour" | "minute";
                /** @description `subject_type` and `subject_id` in one, such as `user:42`. */
                subject?: string;
                subject_type?: string;
                subject_id?: string;
                /** @description Rows in each breakdown. */
                limit?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["UsageOverview"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_embeddings: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_v1_execute: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "provider": "openai",
                 *       "model": "gpt-4o-mini",
                 *       "input": {
                 *         "messages": [
                 *           {
                 *             "role": "user",
                 *             "content": "Name three uses of a ship’s keel."
                 *           }
                 *         ],
                 *         "max_tokens": 100
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["ExecuteRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Execution"];
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
        };
    };
    post_v1_executions: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "operation": "generate.text",
                 *       "messages": [
                 *         {
                 *           "role": "user",
                 *           "content": "Name three uses of a ship’s keel."
                 *         }
                 *       ],
                 *       "routing": {
                 *         "provider": "openai",
                 *         "model": "gpt-4o-mini"
                 *       },
                 *       "parameters": {
                 *         "max_output_tokens": 100
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["ExecutionRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Execution"];
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["Execution"];
                };
            };
        };
    };
    get_v1_executions_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ExecutionRecord"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_governance_events: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
                event_type?: string;
                category?: components["schemas"]["EventCategory"];
                severity?: components["schemas"]["EventSeverity"];
                /** @description A request id, or the execution id made from it. */
                request_id?: string;
                permit_id?: string;
                /** @description Inclusive. */
                started_after?: string;
                /** @description Exclusive. */
                ended_before?: string;
                actor_id?: string;
                actor_type?: string;
                resource_type?: string;
                resource_id?: string;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["GovernanceEvent"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_governance_events_stream: {
        parameters: {
            query?: {
                /** @description Repeated, or separated by commas. */
                categories?: components["schemas"]["EventCategory"][];
                /** @description Repeated, or separated by commas. */
                event_types?: string[];
                /** @description Resumes after this event. The `Last-Event-ID` header wins. */
                last_event_id?: string;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/event-stream": string;
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_governance_events_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["GovernanceEvent"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_integrity_checkpoint_public_key: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckpointPublicKey"];
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_v1_integrity_checkpoints: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["CheckpointRecord"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_integrity_checkpoints: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckpointRecord"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_integrity_checkpoints_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Checkpoint"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_integrity_permit_binding_public_keys: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PermitBindingPublicKeys"];
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    post_v1_jobs: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "permit": {
                 *         "project_id": "019b3c6e-5a70-7c1d-9e42-6f0d8a21b7c4",
                 *         "subject": {
                 *           "type": "user",
                 *           "id": "user-42"
                 *         },
                 *         "action": {
                 *           "name": "ticket.summarize"
                 *         },
                 *         "resource": {
                 *           "type": "ticket",
                 *           "id": "ticket-7",
                 *           "attributes": {
                 *             "provider": "openai",
                 *             "model": "gpt-4o-mini",
                 *             "operation": "generate.text",
                 *             "estimated_input_tokens": 400,
                 *             "max_output_tokens_requested": 200
                 *           }
                 *         }
                 *       },
                 *       "provider_payload": {
                 *         "model": "gpt-4o-mini",
                 *         "messages": [
                 *           {
                 *             "role": "user",
                 *             "content": "Name three uses of a ship’s keel."
                 *           }
                 *         ],
                 *         "max_tokens": 100
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["NewJob"];
            };
        };
        responses: {
            /** @description Success. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        permit: {
                            /** Format: uuid */
                            permit_id: string;
                            /** @constant */
                            decision: "throttled";
                            reason_code: string;
                            message: string;
                            outcome_detail: components["schemas"]["OutcomeDetail"];
                        };
                        error: {
                            code: string;
                            message: string;
                        };
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        permit: {
                            /** Format: uuid */
                            permit_id: string;
                            /** @constant */
                            decision: "throttled";
                            reason_code: string;
                            message: string;
                            outcome_detail: components["schemas"]["OutcomeDetail"];
                        };
                        error: {
                            code: string;
                            message: string;
                        };
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        permit: {
                            /** Format: uuid */
                            permit_id: string;
                            /** @constant */
                            decision: "throttled";
                            reason_code: string;
                            message: string;
                            outcome_detail: components["schemas"]["OutcomeDetail"];
                        };
                        error: {
                            code: string;
                            message: string;
                        };
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        permit: {
                            /** Format: uuid */
                            permit_id: string;
                            /** @constant */
                            decision: "throttled";
                            reason_code: string;
                            message: string;
                            outcome_detail: components["schemas"]["OutcomeDetail"];
                        };
                        error: {
                            code: string;
                            message: string;
                        };
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        permit: {
                            /** Format: uuid */
                            permit_id: string;
                            /** @constant */
                            decision: "throttled";
                            reason_code: string;
                            message: string;
                            outcome_detail: components["schemas"]["OutcomeDetail"];
                        };
                        error: {
                            code: string;
                            message: string;
                        };
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        permit: {
                            /** Format: uuid */
                            permit_id: string;
                            /** @constant */
                            decision: "throttled";
                            reason_code: string;
                            message: string;
                            outcome_detail: components["schemas"]["OutcomeDetail"];
                        };
                        error: {
                            code: string;
                            message: string;
                        };
                    };
                };
            };
        };
    };
    get_v1_jobs_callback_secret: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CallbackSecret"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_jobs_callback_secret_rotate: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CallbackSecret"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_jobs_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_jobs_id_result: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Execution"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_limits: {
        parameters: {
            query?: {
                /** @description How many subjects, keys or values to show for each limit, busiest first. */
                scopes?: number;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Limit"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_mcp_decide: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["McpDecisionRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpDecision"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_mcp_local_servers: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            name: string;
                        }[];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_mcp_servers: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpServer"][];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_mcp_servers: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewMcpServer"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpServer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_mcp_servers_slug: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                /** @description The server's slug, or its id. */
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpServer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    patch_v1_mcp_servers_slug: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                /** @description The server's slug, or its id. */
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["McpServerPatch"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpServer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_mcp_servers_slug_archive: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                /** @description The server's slug, or its id. */
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** Format: uuid */
                        mcp_server_id: string;
                        /** @constant */
                        status: "archived";
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_mcp_servers_slug_changes: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                /** @description The server's slug, or its id. */
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["McpChange"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_mcp_servers_slug_changes_accept: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                /** @description The server's slug, or its id. */
                slug: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["McpAcceptance"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpServer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_mcp_servers_slug_prompts: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                /** @description The server's slug, or its id. */
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["McpPrompt"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_mcp_servers_slug_refresh: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                /** @description The server's slug, or its id. */
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpServer"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_mcp_servers_slug_tools: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                /** @description The server's slug, or its id. */
                slug: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["McpTool"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_mcp_servers_slug_tools_tool_call: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                slug: string;
                tool: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["McpCallRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpCallReply"];
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpCallReply"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpCallReply"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpCallReply"];
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpCallReply"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpCallReply"];
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpCallReply"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpCallReply"];
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpCallReply"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["McpCallReply"];
                };
            };
        };
    };
    get_v1_mcp_sign_in: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpSignIn"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    put_v1_mcp_sign_in: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewMcpSignIn"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpSignIn"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_mcp_sign_in: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["McpSignIn"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_messages: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_v1_messages_count_tokens: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_models: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelList"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_models_path: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Model"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_moderations: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model?: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_names: {
        parameters: {
            query?: {
                /** @description Repeated, or separated by commas. */
                ids?: string[];
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Name"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_permits: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
                /** @description Another name for `cursor`. */
                before?: number;
                /** @description `review` means `challenge`. */
                decision?: "allow" | "deny" | "challenge" | "review";
                /** @description `awaiting_attestation` gives the approval queue. */
                status?: "evaluated" | "awaiting_attestation" | "attested" | "rejected" | "dispatched" | "closed" | "completed" | "expired" | "revoked";
                /** @description Only permits that went to review, whatever came of it. */
                challenged?: boolean;
                /** @description Only calls that Keel made and that did not work; or all but those. */
                failed?: boolean;
                /** @description The id of a permit, request, job, event, session, subject, policy or envelope; an idempotency key; or a key's id, prefix or name. */
                search?: string;
                /** @description An id such as `42`, a type and an id such as `user:42`, or a key's name. */
                subject?: string;
                subject_id?: string;
                subject_type?: string;
                action_name?: string;
                policy_id?: string;
                provider?: string;
                model?: string;
                /** @description `tool` is any request to an MCP server. */
                kind?: "model" | "tool";
                /** @description An MCP server's slug. */
                server?: string;
                /** @description A tool, as its MCP server names it. */
                tool?: string;
                request_id?: string;
                /** @description Inclusive. */
                start_date?: string;
                /** @description Inclusive: a date takes in its whole day. */
                end_date?: string;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Permit"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_permits: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "project_id": "019b3c6e-5a70-7c1d-9e42-6f0d8a21b7c4",
                 *       "subject": {
                 *         "type": "user",
                 *         "id": "user-42"
                 *       },
                 *       "action": {
                 *         "name": "ticket.summarize"
                 *       },
                 *       "resource": {
                 *         "type": "ticket",
                 *         "id": "ticket-7",
                 *         "attributes": {
                 *           "provider": "openai",
                 *           "model": "gpt-4o-mini",
                 *           "operation": "generate.text",
                 *           "estimated_input_tokens": 400,
                 *           "max_output_tokens_requested": 200
                 *         }
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["NewPermit"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Permit"];
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["ThrottledPermit"];
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["ThrottledPermit"];
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["ThrottledPermit"];
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["ThrottledPermit"];
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["ThrottledPermit"];
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["ThrottledPermit"];
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | components["schemas"]["ThrottledPermit"];
                };
            };
        };
    };
    post_v1_permits_dry_run: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "project_id": "019b3c6e-5a70-7c1d-9e42-6f0d8a21b7c4",
                 *       "subject": {
                 *         "type": "user",
                 *         "id": "user-42"
                 *       },
                 *       "action": {
                 *         "name": "ticket.summarize"
                 *       },
                 *       "resource": {
                 *         "type": "ticket",
                 *         "id": "ticket-7",
                 *         "attributes": {
                 *           "provider": "openai",
                 *           "model": "gpt-4o-mini",
                 *           "operation": "generate.text",
                 *           "estimated_input_tokens": 400,
                 *           "max_output_tokens_requested": 200
                 *         }
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["DryRunRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DryRun"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_permits_export: {
        parameters: {
            query?: {
                /** @description Included. */
                from?: string;
                /** @description Not included. */
                to?: string;
                format?: "json" | "csv";
                include_chain_entries?: boolean;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AuditBundle"];
                    "text/csv": string;
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_permits_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Permit"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_permits_id_attest: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Attestation"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Permit"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_permits_id_bundle: {
        parameters: {
            query?: {
                signed?: boolean;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PermitBundle"] | components["schemas"]["SignedPermitBundle"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_permits_id_evidence: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["PermitEvidence"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_permits_id_evidence: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewPermitEvidence"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PermitEvidence"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_permits_id_lineage: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Lineage"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_permits_id_request: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RequestUnderReview"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_permits_id_revoke: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Revocation"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RevokedPermit"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_permits_id_usage: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PermitUsage"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_permits_id_usage: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UsageReport"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PermitUsage"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_permits_id_usage_verify: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UsageReview"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["UsageReviewRecord"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_policies: {
        parameters: {
            query?: {
                include_archived?: boolean;
                is_active?: boolean;
            };
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Policy"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_policies: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "project_id": "019b3c6e-5a70-7c1d-9e42-6f0d8a21b7c4",
                 *       "name": "Small models only",
                 *       "policy_json": {
                 *         "rules": [
                 *           {
                 *             "if": {
                 *               "all": []
                 *             },
                 *             "action": "deny_if_model_not_in",
                 *             "params": {
                 *               "allowed": [
                 *                 "gpt-4o-mini"
                 *               ]
                 *             }
                 *           }
                 *         ]
                 *       }
                 *     }
                 */
                "application/json": components["schemas"]["NewPolicy"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SavedPolicy"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_policies_backtest: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["BacktestRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Backtest"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_policies_check: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["PolicyCheckRequest"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PolicyCheck"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_policies_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Policy"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_policies_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    patch_v1_policies_id: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["PolicyPatch"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SavedPolicy"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_policies_id_archive: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Policy"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_policies_id_versions: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["PolicyVersion"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_policy_activity: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PolicyActivity"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_policy_fields: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["SeenField"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_policy_templates: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["PolicyTemplateSummary"][];
                    };
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_v1_policy_templates_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PolicyTemplate"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Project"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "name": "Support bot"
                 *     }
                 */
                "application/json": components["schemas"]["NewProject"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Project"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_alerts: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Alert"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_alerts: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewAlert"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AlertWithSecret"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_projects_project_id_alerts_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    patch_v1_projects_project_id_alerts_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["AlertChange"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Alert"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_alerts_id_deliveries: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
            };
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AlertDelivery"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_alerts_id_rotate_secret: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AlertWithSecret"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_alerts_id_test: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AlertDelivery"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_api_keys: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
                status?: "active" | "revoked" | "expired" | "all";
                scope?: "client" | "admin" | "approval" | "agent";
            };
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ListedApiKey"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_api_keys: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["NewProjectApiKey"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreatedApiKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    patch_v1_projects_project_id_api_keys_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["ApiKeyPatch"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SavedApiKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_api_keys_id_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ApiKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_apply_config: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["ApplyConfig"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AppliedConfig"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_apply_policy_template_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["PolicyTemplateUse"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SavedPolicy"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_callback_keys: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["CallbackKey"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_callback_keys: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewCallbackKey"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CallbackKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_callback_keys_id_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CallbackKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_capture: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CaptureSetting"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    patch_v1_projects_project_id_capture: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["CaptureSettingChange"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CaptureSetting"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_firewall: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["FirewallRules"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_members: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["User"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    put_v1_projects_project_id_members_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["User"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_projects_project_id_members_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_models: {
        parameters: {
            query?: {
                /** @description By default, those that the project has a key or a price for, or all if it has no key. */
                provider?: string;
                /** @description Words that provider/model must hold, in any letter case. */
                search?: string;
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
            };
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ModelDetails"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_models_lookup: {
        parameters: {
            query: {
                provider: string;
                model: string;
            };
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelDetails"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_policy: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProjectPolicy"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    patch_v1_projects_project_id_policy: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["OverridesPatch"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProjectPolicy"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_price_lists: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["LoadedPriceList"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_price_lists: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["LoadPriceList"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PriceListLoad"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_projects_project_id_price_lists: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PriceListReset"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_prices: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ProjectPrice"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    put_v1_projects_project_id_prices: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewPrice"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProjectPrice"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_projects_project_id_prices_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_providers: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ProviderKey"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    put_v1_projects_project_id_providers_provider_key: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                provider: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["NewProviderKey"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProviderKey"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_projects_project_id_providers_provider_key: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                provider: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        provider: string;
                        /** @constant */
                        status: "deleted";
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_projects_project_id_providers_provider_test: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                provider: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ProviderTest"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_virtual_models: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["VirtualModel"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_projects_project_id_virtual_models_name: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["VirtualModel"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    put_v1_projects_project_id_virtual_models_name: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["VirtualModelDefinition"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["VirtualModel"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_projects_project_id_virtual_models_name: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                project_id: string;
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_provider_kinds: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ProviderKindSettings"][];
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_proxy_anthropic: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_proxy_anthropic_v1_models: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelList"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_proxy_anthropic_path: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model?: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[];
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_v1_proxy_google: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_proxy_google_v1beta_models: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelList"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_proxy_google_path: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model?: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[];
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_v1_proxy_meta: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_proxy_meta_v1_models: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelList"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_proxy_meta_path: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model?: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[];
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_v1_proxy_openai: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                /**
                 * @example {
                 *       "model": "gpt-4o-mini",
                 *       "messages": [
                 *         {
                 *           "role": "user",
                 *           "content": "Name three uses of a ship’s keel."
                 *         }
                 *       ],
                 *       "max_tokens": 100
                 *     }
                 */
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_proxy_openai_v1_models: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelList"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_proxy_openai_path: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model?: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[];
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_v1_proxy_xai: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_proxy_xai_v1_models: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelList"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_proxy_xai_path: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    model?: string;
                    routing?: components["schemas"]["RoutingRequest"] | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[];
                    "text/event-stream": string;
                    "audio/mpeg": unknown;
                    "text/plain": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_public_status_summary: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["StatusSummary"];
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_v1_ready: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @constant */
                        status: "ok";
                    };
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_v1_requests_id_timeline: {
        parameters: {
            query?: never;
            header?: {
                /** @description The project that a user token acts on, unless `project_id` is in the query or the body. A project key needs none. */
                "X-Keel-Project-Id"?: components["parameters"]["ProjectId"];
            };
            path: {
                /** @description A request id, or the execution id made from it. */
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RequestTimeline"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_responses: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_v1_responses_compact: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    post_v1_responses_input_tokens: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                    /**
                     * @description provider/model, an alias, a virtual model, or the id of a well-known model.
                     * @example anthropic/claude-haiku-4-5
                     */
                    model: string;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | {
                        [key: string]: unknown;
                    };
                };
            };
        };
    };
    get_v1_responses_id: {
        parameters: {
            query?: {
                stream?: "false";
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_responses_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        id: string;
                        /** @constant */
                        object: "response";
                        /** @constant */
                        deleted: true;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_users: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The previous page's `next_cursor`. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["User"][];
                        next_cursor: string | null;
                    };
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1_users: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["NewUser"];
            };
        };
        responses: {
            /** @description Success. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["User"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    delete_v1_users_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success, with no body. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            default: components["responses"]["Failure"];
        };
    };
    patch_v1_users_id: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": components["schemas"]["UserChange"];
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["User"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1_version: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        version: string;
                    };
                };
            };
            default: components["responses"]["Failure"];
        };
    };
    get_v1beta_models: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelList"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            default: components["responses"]["Failure"];
        };
    };
    get_v1beta_models_path: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Model"];
                };
            };
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            404: components["responses"]["NotFound"];
            default: components["responses"]["Failure"];
        };
    };
    post_v1beta_models_path: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[];
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
        };
    };
    post_v1beta_path: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
                /** @description Labels for rules to read, as a JSON object such as `{"tier":"free"}`. */
                "X-Keel-Context"?: components["parameters"]["Context"];
                /** @description The budget envelope to charge. */
                "X-Keel-Budget-Envelope-Id"?: components["parameters"]["BudgetEnvelope"];
                /** @description Makes, once, the very call that was challenged under this permit and has since been approved. */
                "X-Keel-Approved-Permit-Id"?: components["parameters"]["ApprovedPermit"];
                /** @description Accept a stored reply to the same request that is at most this old. */
                "X-Keel-Cache-Seconds"?: components["parameters"]["CacheSeconds"];
                /** @description Unix seconds, within 300 of now. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Timestamp"?: components["parameters"]["Timestamp"];
                /** @description At least 16 characters, used once. Needed only with `KEEL_REQUIRE_FRESHNESS`. */
                "X-Keel-Nonce"?: components["parameters"]["Nonce"];
            };
            path: {
                path: string;
            };
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    /** @description Labels for rules to read, such as `tier`. No provider sees them. */
                    context?: {
                        [key: string]: unknown;
                    } | null;
                    metadata?: {
                        keel_parent_permit_id?: string | null;
                        keel_session_id?: string | null;
                    } | null;
                } & {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success. */
            200: {
                headers: {
                    "x-keel-permit-id": components["headers"]["x-keel-permit-id"];
                    "x-keel-decision": components["headers"]["x-keel-decision"];
                    "x-keel-request-id": components["headers"]["x-keel-request-id"];
                    "x-keel-provider": components["headers"]["x-keel-provider"];
                    "x-keel-model": components["headers"]["x-keel-model"];
                    "x-keel-routing-reason": components["headers"]["x-keel-routing-reason"];
                    "x-keel-max-output-tokens": components["headers"]["x-keel-max-output-tokens"];
                    "x-keel-price-assumed": components["headers"]["x-keel-price-assumed"];
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[];
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: a field, parameter or header is missing or malformed. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `unauthorized`: the credential is missing, unknown, revoked or expired. `request_not_fresh`: the server requires `X-Keel-Timestamp` and `X-Keel-Nonce`. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `forbidden` or `insufficient_scope`: the credential may not use this route or project. On a governed call also `denied`, `permit_denied`, `prompt_firewall_blocked`, `provider_key_not_configured` and `pricing_not_configured`. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `not_found`: there is no such thing, or it belongs to another project. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `conflict`, `idempotency_conflict` or `nonce_reuse`: the request clashes with an earlier one, or with the present state. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `request_too_large`: the body is past the limit that the message states. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `budget.rate_limit_throttled`: a rate limit is reached, or other calls hold the budget. `Retry-After` gives the seconds to wait. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description `upstream_error`: the call was allowed, and the provider failed. */
            502: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
            /** @description Any other failure. `unsupported_encoding` (415) is a `Content-Encoding` other than gzip, deflate, br or zstd. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Error"] | ({
                        [key: string]: unknown;
                    } | {
                        [key: string]: unknown;
                    }[]);
                };
            };
        };
    };
}
