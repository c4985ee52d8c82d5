// Bundled for a page in Chromium.
import Anthropic from '@anthropic-ai/sdk';
import { GoogleGenAI } from '@google/genai';
import OpenAI from 'openai';
import { KeelClient } from '#sdk';

globalThis.sdks = { OpenAI, Anthropic, GoogleGenAI, KeelClient };
