// Written by `npm run generate` from openapi/openapi.json. Do not edit.
export interface paths {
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
    "/health": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Check that the process is alive
         * @description The same as `/healthz`.
         *
         *     Needs no credential.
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
         * @description Needs a project key with scope `admin`.
         */
        post: operations["post_v1_api_keys"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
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
    "/v1/compliance/exports": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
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
        delete?: never;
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
         * @description Needs a project key with scope `client` or `admin` or `agent`.
         */
        post: operations["post_v1_permits"];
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
    "/v1/policies": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * List policies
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
         * Store a provider's key
         * @description Needs a user with role `owner` or `admin`.
         */
        put: operations["put_v1_projects_project_id_providers_provider_key"];
        post?: never;
        /**
         * Delete a provider's key
         * @description Needs a user with role `owner` or `admin`.
         */
        delete: operations["delete_v1_projects_project_id_providers_provider_key"];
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
         * Make a governed call in OpenAI's own shape
         * @description Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_openai"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/openai/chat/completions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call in OpenAI's own shape
         * @description The same as `/v1/proxy/openai`.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_openai_chat_completions"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/proxy/openai/v1/chat/completions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Make a governed call in OpenAI's own shape
         * @description The same as `/v1/proxy/openai`.
         *
         *     Needs a project key with scope `client` or `agent`.
         */
        post: operations["post_v1_proxy_openai_v1_chat_completions"];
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
         * @description The same as `/readyz`.
         *
         *     Needs no credential.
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
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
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
            created_by: string | null;
            /** Format: date-time */
            created_at: string;
            revoked_at: string | null;
            last_used_at: string | null;
            expires_at: string | null;
        };
        Condition: {
            all: components["schemas"]["Condition"][];
        } | {
            any: components["schemas"]["Condition"][];
        } | {
            not: components["schemas"]["Condition"];
        } | {
            field: string;
            /** @enum {string} */
            op: "eq" | "neq" | "in" | "not_in" | "gt" | "gte" | "lt" | "lte";
            value: components["schemas"]["JsonValue"];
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
            created_by: string | null;
            /** Format: date-time */
            created_at: string;
            revoked_at: string | null;
            last_used_at: string | null;
            expires_at: string | null;
            /** @description Shown only here. */
            raw_key: string;
        };
        Credentials: {
            email: string;
            password: string;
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
        Export: {
            /** Format: uuid */
            export_id: string;
            /** Format: uuid */
            project_id: string;
            export_type: string;
            status: string;
            manifest: {
                [key: string]: unknown;
            } | null;
            download_url: string;
            manifest_url: string;
            /** Format: date-time */
            created_at: string;
            completed_at: string | null;
        };
        /** @description Any JSON value. */
        JsonValue: unknown;
        KeyManifest: {
            keys: {
                key_id: string;
                /** @constant */
                algorithm: "ed25519";
                public_key: string;
                purpose: string;
                /** @enum {string} */
                status: "active" | "retired";
                /** Format: date-time */
                valid_from: string;
                valid_to: string | null;
            }[];
        };
        NewApiKey: {
            name?: string | null;
            description?: string | null;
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
        NewExport: {
            /** Format: uuid */
            project_id?: string;
            /**
             * @default full_audit
             * @constant
             */
            export_type?: "full_audit";
            /**
             * @default json
             * @constant
             */
            format?: "json";
        };
        NewPermit: {
            /** Format: uuid */
            project_id: string;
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
                    estimated_input_tokens?: number;
                    estimated_output_tokens?: number;
                    max_output_tokens_requested?: number;
                } & {
                    [key: string]: unknown;
                };
            };
            context?: {
                [key: string]: unknown;
            };
            parent_permit_id?: string | null;
        };
        NewPolicy: {
            /** Format: uuid */
            project_id: string;
            name: string;
            description?: string | null;
            policy_json: components["schemas"]["PolicyDocument"];
            /** @default true */
            is_active?: boolean;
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
            raw_key: string;
            base_url?: string | null;
        };
        Permit: {
            /** Format: uuid */
            id: string;
            /** Format: uuid */
            permit_id: string;
            /** @enum {string} */
            decision: "allow" | "deny" | "challenge";
            reason_code: string;
            message: string;
        } & {
            [key: string]: unknown;
        };
        Policy: {
            /** Format: uuid */
            id: string;
            org_id: null;
            /** Format: uuid */
            project_id: string;
            name: string;
            description: string | null;
            policy_json: components["schemas"]["PolicyDocument"];
            version: number;
            is_active: boolean;
            archived_at: string | null;
            /** Format: date-time */
            created_at: string;
            /** Format: date-time */
            updated_at: string;
        };
        PolicyDocument: {
            name?: string;
            rules: ({
                if: components["schemas"]["Condition"];
                /** @enum {string} */
                action: "allow" | "deny";
                params?: Record<string, never>;
            } | {
                if: components["schemas"]["Condition"];
                /** @constant */
                action: "deny_if_model_not_in";
                params: {
                    allowed: string[];
                };
            } | {
                if: components["schemas"]["Condition"];
                /** @constant */
                action: "constrain_max_output_tokens";
                params: {
                    cap_tokens: number;
                };
            })[];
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
        ProviderKey: {
            provider: string;
            /** @enum {string} */
            status: "set" | "not_set";
            key_prefix: string | null;
            base_url: string | null;
            rotated_at: string | null;
        };
        Subject: {
            type: string;
            id: string;
            attributes?: {
                [key: string]: unknown;
            };
        };
        UserToken: {
            access_token: string;
            /** @constant */
            token_type: "bearer";
            expires_in: number;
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
        /** @description `budget.rate_limit_throttled`: a rate limit is reached. `Retry-After` gives the seconds to wait. */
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
        /** @description Any other failure. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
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
        /** @description The budget envelope to charge. */
        BudgetEnvelope: string;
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
        /** @description `pass`, or the id of the rule that matched. */
        "x-keel-firewall-result": string;
    };
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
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
    get_v1_api_keys: {
        parameters: {
            query?: {
                limit?: number;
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
                        items: components["schemas"]["ApiKey"][];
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
    post_v1_compliance_exports: {
        parameters: {
            query?: {
                include_chain_entries?: string;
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
    post_v1_execute: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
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
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
                    provider: string;
                    model: string;
                    input: {
                        [key: string]: unknown;
                    };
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
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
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
            /** @description `budget.rate_limit_throttled`: a rate limit is reached. `Retry-After` gives the seconds to wait. */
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
            /** @description Any other failure. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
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
    get_v1_permits: {
        parameters: {
            query?: {
                limit?: number;
                cursor?: number;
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
            400: components["responses"]["InvalidRequest"];
            401: components["responses"]["Unauthorized"];
            403: components["responses"]["Forbidden"];
            409: components["responses"]["Conflict"];
            413: components["responses"]["TooLarge"];
            429: components["responses"]["Throttled"];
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
    get_v1_policies: {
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
                    "application/json": components["schemas"]["Policy"];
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
    get_v1_projects_project_id_api_keys: {
        parameters: {
            query?: {
                limit?: number;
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
                        items: components["schemas"]["ApiKey"][];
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
                provider: "openai";
            };
            cookie?: never;
        };
        requestBody: {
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
                provider: "openai";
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
    post_v1_proxy_openai: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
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
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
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
            /** @description `budget.rate_limit_throttled`: a rate limit is reached. `Retry-After` gives the seconds to wait. */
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
            /** @description Any other failure. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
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
    post_v1_proxy_openai_chat_completions: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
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
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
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
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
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
            /** @description `budget.rate_limit_throttled`: a rate limit is reached. `Retry-After` gives the seconds to wait. */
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
            /** @description Any other failure. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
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
    post_v1_proxy_openai_v1_chat_completions: {
        parameters: {
            query?: never;
            header?: {
                /** @description A repeat with the same key and body replays the first reply. The same key with another body is refused with 409. */
                "Idempotency-Key"?: components["parameters"]["IdempotencyKey"];
                /** @description Whom the call is for, as `<type>:<id>`. Defaults to the key itself. */
                "X-Keel-Subject"?: components["parameters"]["Subject"];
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
                "application/json": {
                    project_id?: string | null;
                    identity?: {
                        subject?: components["schemas"]["Subject"];
                    } | null;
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
                    "x-keel-firewall-result": components["headers"]["x-keel-firewall-result"];
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        [key: string]: unknown;
                    };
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
            /** @description `budget.rate_limit_throttled`: a rate limit is reached. `Retry-After` gives the seconds to wait. */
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
            /** @description Any other failure. `service_unavailable` (503) is worth repeating after `Retry-After`; `internal_error` (500) names the request id to look for in the log. */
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
}
